package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

class OneSpeedTest extends BallsContract {
    @Override
    protected CalibratorProvider provider() {
        return new OneSpeed();
    }

    @Override
    protected FloatArray recorded() {
        return balls(RING, 1470);
    }

    @Override
    protected double error(Setup setup) {
        return Math.abs(setup.medium().soundSpeed() - 1470);
    }
}
