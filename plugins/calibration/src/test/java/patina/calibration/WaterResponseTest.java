package patina.calibration;

import java.util.stream.DoubleStream;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** The detectors pass the balls' waves through a first-order high-pass. */
class WaterResponseTest extends BallsContract {
    private static final double CORNER = 1.5e6;

    @Override
    protected CalibratorProvider provider() {
        return new WaterResponse();
    }

    @Override
    protected Setup assumed() {
        FloatArray outline =
                FloatArray.generate(i -> Math.hypot(Math.floorDiv(i, 40) - 21, i % 40 - 21) < 13 ? 1 : 0, 40, 40);
        return RING.toBuilder().medium(RING.medium().withOutline(outline)).build();
    }

    @Override
    protected FloatArray recorded() {
        FloatArray traces = balls(RING, 1500);
        double share = Math.tanh(Math.PI * CORNER * RING.time().dt());
        for (int d = 0; d < 64; d++) {
            double slow = 0;
            for (int i = d; i < traces.values().length; i += 64) {
                double step = share * (traces.values()[i] - slow) / (1 + share);
                traces.values()[i] -= (float) (slow + step);
                slow += 2 * step;
            }
        }
        return traces;
    }

    /** Returns the mean error of the phase in the balls' band. */
    @Override
    protected double error(Setup setup) {
        return DoubleStream.of(1e6, 1.5e6, 2e6, 3e6)
                .map(f ->
                        Math.abs(setup.transducer().map(found -> found.phase(f)).orElse(0.0) - Math.atan2(CORNER, f)))
                .average()
                .orElseThrow();
    }
}
