package patina.calibration;

import java.util.List;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

class DeadChannelsTest extends BallsContract {
    @Override
    protected CalibratorProvider provider() {
        return new DeadChannels();
    }

    @Override
    protected FloatArray recorded() {
        FloatArray clean = balls(RING, 1500);
        return FloatArray.generate(
                i -> (i % 64 == 3 ? 0.01 : i % 64 == 9 ? 100 : 1) * clean.values()[i], clean.shape());
    }

    @Override
    protected double error(Setup setup) {
        return setup.deadChannels().equals(List.of(3, 9)) ? 0 : 1;
    }
}
