package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class VerdictTest {
    /** Four vessels of some strength in a row, a strong one below them, and noise. */
    private static FloatArray vessels(double faint, double strong) {
        SplittableRandom noise = new SplittableRandom(1);
        return FloatArray.generate(
                i -> 0.02 * noise.nextGaussian()
                        + (Math.hypot(i / 64 - 16, i % 16 - 8) < 2 ? faint : 0)
                        + (Math.hypot(i / 64 - 48, i % 64 - 32) < 2 ? strong : 0),
                64,
                64);
    }

    @Test
    void vesselsThatStayInTheResidualHaveBeenDropped() {
        assertThat(Verdict.onDetail(vessels(0.3, 1), vessels(0.3, 0))).isPresent();
        assertThat(Verdict.onDetail(vessels(0.3, 1), vessels(0.05, 0.1))).isEmpty();
    }
}
