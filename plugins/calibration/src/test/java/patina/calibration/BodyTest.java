package patina.calibration;

import patina.spi.CalibratorProvider;

class BodyTest extends DiscContract {
    @Override
    protected CalibratorProvider provider() {
        return new Body();
    }
}
