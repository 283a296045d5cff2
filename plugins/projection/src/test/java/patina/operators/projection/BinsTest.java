package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

class BinsTest {
    /** A period over a number of bins can miss a half by rounding, on either side. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.4999999999999999, 0.5000000000000001, 0.47, 0.4})
    void refiningKeepsAConstantInEveryFineBin(double width) {
        Bins bins = new Bins(DoubleStream.of(3, 2000).summaryStatistics(), width, false);
        float[] fine = new float[bins.fine];
        float[] coarse =
                FloatArray.generate(i -> bins.correction(0), bins.coarse).values();
        Loops.PLAIN.refine(bins, bins.all(), coarse, 0, fine, 0, 1);
        for (int i = 0; i <= (2000 - bins.firstFine) * Bins.FINE_PER_PIXEL + 1; i++) {
            assertThat(fine[i]).isBetween(0.9995f, 1.0005f);
        }
    }
}
