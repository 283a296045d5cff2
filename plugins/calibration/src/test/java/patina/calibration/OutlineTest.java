package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class OutlineTest {
    private static final int SIDE = 112;

    private static double radius(int i, double row, double column) {
        return Math.hypot(Math.floorDiv(i, SIDE) - row, i % SIDE - column);
    }

    /** The pixels that lie further than 1.5 from the true edge must be on its right side. */
    private static void assertOutline(IntToDoubleFunction image, IntToDoubleFunction depth) {
        SplittableRandom noise = new SplittableRandom(1);
        FloatArray mask =
                Outline.of(FloatArray.generate(i -> 0.02 * noise.nextDouble() + image.applyAsDouble(i), SIDE, SIDE));
        assertThat(IntStream.range(0, SIDE * SIDE)
                        .filter(i -> Math.abs(depth.applyAsDouble(i)) > 1.5
                                && mask.values()[i] > 0 != depth.applyAsDouble(i) > 0))
                .isEmpty();
    }

    @Test
    void aBrightRimWithAGapIsFilledAndTheWaterLeftOut() {
        assertOutline(
                i -> Math.abs(radius(i, 45, 50) - 28) < 2 && Math.abs(i % SIDE - 50) > 1 ? 1 : 0,
                i -> 30 - radius(i, 45, 50));
    }

    @Test
    void aFaintBodyRoundBrightVesselsIsFound() {
        assertOutline(
                i -> radius(i, 50, 40) < 3 || radius(i, 60, 70) < 3 ? 1 : radius(i, 56, 56) < 40 ? 0.08 : 0,
                i -> 40 - radius(i, 56, 56));
    }

    @Test
    void twoBodiesAndATubeStayApart() {
        IntToDoubleFunction depth =
                i -> Math.max(Math.max(22 - radius(i, 50, 28), 16 - radius(i, 50, 72)), 3 - radius(i, 80, 40));
        assertOutline(
                i -> depth.applyAsDouble(i) <= 0 ? 0 : radius(i, 80, 40) < 3 ? 4 : i % SIDE > 53 ? 0.3 : 1, depth);
    }
}
