package patina.calibration;

import patina.spi.CalibratorProvider;

class SpeedMapTest extends DiscContract {
    @Override
    protected CalibratorProvider provider() {
        return new SpeedMap();
    }
}
