package example.stages;

import java.util.List;
import patina.spi.FloatArray;
import patina.spi.PostprocessorProvider;
import patina.testkit.PostprocessorContract;
import patina.testkit.TestSeries;

class DifferenceTest extends PostprocessorContract {
    @Override
    protected PostprocessorProvider provider() {
        return new Difference();
    }

    @Override
    protected TestSeries example() {
        return TestSeries.of(
                List.of(List.of(FloatArray.generate(i -> i, 9, 10)), List.of(FloatArray.generate(i -> i + 3, 9, 10))));
    }

    @Override
    protected FloatArray expected(int frame, int wavelength) {
        return FloatArray.generate(i -> 3 * frame, 9, 10);
    }
}
