package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

class SpikeTest extends BallsContract {
    @Override
    protected CalibratorProvider provider() {
        return new Spike();
    }

    @Override
    protected FloatArray recorded() {
        FloatArray clean = balls(RING, 1500);
        return FloatArray.generate(i -> i < 4 * 64 ? 1 : clean.values()[i], clean.shape());
    }

    @Override
    protected double error(Setup setup) {
        return Math.abs(setup.blankedSamples() - 4);
    }
}
