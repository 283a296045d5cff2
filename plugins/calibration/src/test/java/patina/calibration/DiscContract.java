package patina.calibration;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.testkit.Setups;

/** A contract on closed-form waves of small balls in a disc that is faster than its water. Rays run straight. */
abstract class DiscContract extends BallsContract {
    static final int SIDE = 96;
    static final double RADIUS = 32 * Setups.PIXEL;
    static final double WATER = 1470;
    static final double BODY = 1570;
    static final Setup EVEN = Setups.of(RingSensor.ring(128, 90 * Setups.PIXEL), 360, SIDE, SIDE).toBuilder()
            .waves(Waves.SLICE)
            .medium(Medium.of(1505))
            .build();
    static final FloatArray DISC = FloatArray.generate(
            i -> Math.hypot(Math.floorDiv(i, SIDE) - 47.5, i % SIDE - 47.5) * Setups.PIXEL < RADIUS ? 1 : 0,
            SIDE,
            SIDE);

    @Override
    protected Setup assumed() {
        return EVEN.toBuilder().medium(EVEN.medium().withOutline(DISC)).build();
    }

    @Override
    protected FloatArray recorded() {
        return recorded(0);
    }

    /** Returns the slowness at some x of a body in which it rises by a share from the centre to the right edge. */
    static double slowness(double x, double slope) {
        return (1 + slope * x / RADIUS) / BODY;
    }

    static FloatArray recorded(double slope) {
        SplittableRandom random = new SplittableRandom(1);
        List<Position> places = EVEN.sensor().positions(EVEN.grid());
        FloatArray traces = FloatArray.generate(i -> 1e-3 * random.nextGaussian(), EVEN.dataShape());
        for (int ball = 0; ball < 150; ball++) {
            double angle = random.nextDouble(2 * Math.PI);
            Position centre = new Position(Math.cos(angle), Math.sin(angle), 0)
                    .times(0.97 * RADIUS * Math.pow(random.nextDouble(), 0.3));
            for (int d = 0; d < places.size(); d++) {
                double r = places.get(d).distanceTo(centre);
                double along = centre.dot(places.get(d).minus(centre)) / r;
                double chord = Math.sqrt(along * along + RADIUS * RADIUS - centre.dot(centre)) - along;
                double middle = centre.x() + chord / 2 * (places.get(d).x() - centre.x()) / r;
                double flight = chord * slowness(middle, slope) + (r - chord) / WATER;
                for (int n = 0; n < EVEN.time().samples(); n++) {
                    double u = BODY * (flight - EVEN.time().timeOf(n));
                    traces.values()[n * places.size() + d] += (float) (u / r * Math.exp(-u * u / 2e-8));
                }
            }
        }
        return traces;
    }

    /** Returns the root mean square error of the speeds, apart from the disc's edge. */
    @Override
    protected double error(Setup setup) {
        float[] speeds = setup.medium().soundSpeeds().values();
        IntToDoubleFunction radius =
                i -> Math.hypot(Math.floorDiv(i, SIDE) - 47.5, i % SIDE - 47.5) * Setups.PIXEL / RADIUS;
        return Math.sqrt(IntStream.range(0, SIDE * SIDE)
                .filter(i -> Math.abs(radius.applyAsDouble(i) - 1) > 0.25)
                .mapToDouble(i -> Math.pow(speeds[i % speeds.length] - (radius.applyAsDouble(i) < 1 ? BODY : WATER), 2))
                .average()
                .orElseThrow());
    }
}
