package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.FloatArray;

class TracesTest {
    /** The cases have both signs, one sign, many ties, one value alone, and differences in the last bits. */
    @ParameterizedTest
    @CsvSource({"0, 1e3, 1e-6", "-7, 1, 1e-6", "2048, 3, 1", "5, 0, 1", "1, 1e-6, 1e-9", "0, 1e-40, 1e-44"})
    void eachTraceLosesTheMiddleOfItsSortedValues(double offset, double spread, double step) {
        SplittableRandom random = new SplittableRandom(1);
        int detectors = 19;
        for (int samples : new int[] {1, 2, 3, 100, 301}) {
            FloatArray frame = FloatArray.generate(
                    i -> offset + step * Math.rint(spread * random.nextGaussian() / step), samples, detectors);
            FloatArray before = frame.transpose();
            FloatArray after = Traces.removeMedians(frame).transpose();
            for (int d = 0; d < detectors; d++) {
                float[] trace = before.frame(d).values();
                float[] sorted = trace.clone();
                Arrays.sort(sorted);
                assertThat(after.frame(d).values())
                        .isEqualTo(FloatArray.generate(n -> trace[n] - sorted[sorted.length / 2], samples)
                                .values());
            }
        }
    }
}
