package patina.processing;

import patina.spi.FloatArray;
import patina.spi.PreprocessorProvider;
import patina.testkit.PreprocessorContract;
import patina.testkit.TestSeries;

class OffsetsTest extends PreprocessorContract {
    @Override
    protected PreprocessorProvider provider() {
        return new Offsets();
    }

    @Override
    protected TestSeries example() {
        return TestSeries.of(
                FloatArray.generate(i -> 100 + i % 10 + expected(0, 0).values()[i], 48, 10));
    }

    @Override
    protected FloatArray expected(int frame, int wavelength) {
        return FloatArray.generate(i -> i / 10 == 7 ? 50 : 0, 48, 10);
    }

    @Override
    protected double tolerance() {
        return 1e-9;
    }
}
