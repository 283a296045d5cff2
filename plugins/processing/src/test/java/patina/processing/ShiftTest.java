package patina.processing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class ShiftTest {
    private final SplittableRandom noise = new SplittableRandom(1);

    /** Two vessels 6 pixels apart and a third below them, moved by some pixels. */
    private FloatArray structure(double down, double across, double... brightness) {
        return Shift.structure(FloatArray.generate(
                i -> 0.005 * noise.nextGaussian()
                        + IntStream.range(0, brightness.length)
                                .mapToDouble(k -> brightness[k]
                                        * Math.exp(-(Math.pow(Math.floorDiv(i, 48) - 20 - 9 * (k / 2) - down, 2)
                                                        + Math.pow(i % 48 - 20 - 6 * (k % 2) - across, 2))
                                                / 3))
                                .sum(),
                48,
                48));
    }

    @Test
    void aShiftIsFoundToAFractionOfAPixel() {
        for (int trial = 0; trial < 20; trial++) {
            double down = noise.nextDouble(-7, 7);
            double across = noise.nextDouble(-7, 7);
            Shift found = Shift.between(structure(0, 0, 1, 1, 1), structure(down, across, 1, 0.6, 1.5), 10);
            assertThat(Math.hypot(found.down() - down, found.across() - across)).isLessThan(0.3);
        }
    }

    @Test
    void aChangeOfContrastIsNoShift() {
        for (double[] pair : List.of(new double[] {0, 4}, new double[] {3, 0.3}, new double[] {0.2, 5})) {
            Shift found = Shift.between(structure(0, 0, 1, pair[0]), structure(0, 0, 1, pair[1]), 10);
            assertThat(Math.hypot(found.down(), found.across())).isLessThan(0.1);
        }
    }

    @Test
    void aShiftAtTheEndOfTheRangeIsMarked() {
        assertThat(Shift.between(structure(0, 0, 1), structure(4, 0, 1), 4).beyond())
                .isTrue();
    }
}
