package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.Setup;

class BodyTest extends DiscContract {
    @Override
    protected CalibratorProvider provider() {
        return new Body();
    }

    /** It has to find the outline too. */
    @Override
    protected Setup assumed() {
        return EVEN;
    }
}
