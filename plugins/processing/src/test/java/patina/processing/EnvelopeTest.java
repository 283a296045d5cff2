package patina.processing;

import patina.spi.FloatArray;
import patina.spi.PlanarSensor;
import patina.spi.PostprocessorProvider;
import patina.spi.Setup;
import patina.testkit.PostprocessorContract;
import patina.testkit.Setups;
import patina.testkit.TestSeries;

class EnvelopeTest extends PostprocessorContract {
    @Override
    protected PostprocessorProvider provider() {
        return new Envelope();
    }

    @Override
    protected TestSeries example() {
        return TestSeries.of(FloatArray.generate(
                i -> Math.cos(1.3 * (i / 10)) * expected(0, 0).values()[i], 40, 10));
    }

    @Override
    protected FloatArray expected(int frame, int wavelength) {
        return FloatArray.generate(i -> Math.exp(-Math.pow((i / 10 - 20) / 6.0, 2)), 40, 10);
    }

    @Override
    protected Setup setup() {
        return Setups.of(PlanarSensor.line(10, Setups.PIXEL), 48, 40, 10);
    }
}
