package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.testkit.Setups;

class KindOfWavesTest extends BallsContract {
    @Override
    protected CalibratorProvider provider() {
        return new KindOfWaves();
    }

    @Override
    protected FloatArray recorded() {
        return balls(assumed(), 1500);
    }

    @Override
    protected double error(Setup setup) {
        return setup.waves() == Waves.SLICE ? 0 : 1;
    }

    @Override
    protected Setup assumed() {
        return Setups.of(RingSensor.ring(256, 120 * Setups.PIXEL), 380, 140, 140);
    }
}
