package patina.calibration;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import patina.operators.projection.Backprojection;
import patina.operators.projection.ProjectionForward;
import patina.spi.FloatArray;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.testkit.CalibratorContract;
import patina.testkit.Setups;
import patina.testkit.TestContext;

/** A contract on closed-form 3D waves of two balls in a ring, with the projection operators and no framework. */
abstract class BallsContract extends CalibratorContract {
    static final Setup RING = Setups.of(RingSensor.ring(64, 60 * Setups.PIXEL), 180, 40, 40).toBuilder()
            .waves(Waves.SLICE)
            .build();

    static FloatArray balls(Setup setup, double speed) {
        List<Position> places = setup.sensor().positions(setup.grid());
        SplittableRandom noise = new SplittableRandom(1);
        return FloatArray.generate(
                i -> 1e-4 * noise.nextGaussian()
                        + Stream.of(new Position(8e-4, 0, 0), new Position(-5e-4, 7e-4, 0))
                                .mapToDouble(centre -> {
                                    double r = places.get(i % places.size()).distanceTo(centre);
                                    double u = r - speed * setup.time().timeOf(i / places.size());
                                    return u / r * Math.exp(-u * u / 4.5e-8);
                                })
                                .sum(),
                setup.dataShape());
    }

    @Override
    protected Setup assumed() {
        return RING;
    }

    @Override
    protected TestContext operators(Setup setup) {
        return new TestContext(setup, List.of()).withOperators(new ProjectionForward(), new Backprojection());
    }
}
