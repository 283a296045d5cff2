package patina.calibration;

import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.Transducer;

class ResponseTest extends BallsContract {
    @Override
    protected CalibratorProvider provider() {
        return new Response();
    }

    @Override
    protected FloatArray recorded() {
        FloatArray clean = balls(RING, 1500);
        return FloatArray.generate(i -> -clean.values()[i], clean.shape());
    }

    @Override
    protected double error(Setup setup) {
        return Math.abs(
                Math.abs(setup.transducer().map(Transducer::constantPhase).orElse(0.0)) - Math.PI);
    }
}
