package example.stages;

import patina.spi.FloatArray;
import patina.spi.PreprocessorProvider;
import patina.testkit.PreprocessorContract;
import patina.testkit.TestSeries;

class CommonModeTest extends PreprocessorContract {
    @Override
    protected PreprocessorProvider provider() {
        return new CommonMode();
    }

    @Override
    protected TestSeries example() {
        return TestSeries.of(FloatArray.generate(i -> Math.sin(i / 10) + (i % 2 - 0.5), 48, 10));
    }

    @Override
    protected FloatArray expected(int frame, int wavelength) {
        return FloatArray.generate(i -> i % 2 - 0.5, 48, 10);
    }
}
