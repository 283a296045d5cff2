package patina.processing;

import java.util.List;
import patina.spi.FloatArray;
import patina.spi.PreprocessorProvider;
import patina.testkit.PreprocessorContract;
import patina.testkit.TestSeries;

class EnergiesTest extends PreprocessorContract {
    @Override
    protected PreprocessorProvider provider() {
        return new Energies();
    }

    @Override
    protected TestSeries example() {
        return TestSeries.of(List.of(
                        List.of(FloatArray.generate(i -> 2 * i, 48, 10), FloatArray.generate(i -> 3 * i, 48, 10))))
                .withEnergies((frame, wavelength) -> 2 + wavelength);
    }

    @Override
    protected FloatArray expected(int frame, int wavelength) {
        return FloatArray.generate(i -> i, 48, 10);
    }
}
