package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

class SpeedMapTest extends DiscContract {
    @Override
    protected CalibratorProvider provider() {
        return new SpeedMap();
    }

    @Override
    double slope() {
        return 0.04;
    }

    /** The two mean speeds are right already, so only a map can do better. */
    @Override
    protected Setup assumed() {
        FloatArray speeds = FloatArray.generate(i -> DISC.values()[i] > 0 ? BODY : WATER, SIDE, SIDE);
        return EVEN.toBuilder()
                .medium(EVEN.medium().withSoundSpeed(speeds).withOutline(DISC))
                .build();
    }
}
