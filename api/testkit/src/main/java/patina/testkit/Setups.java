package patina.testkit;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Small setups for tests: non-square, with odd and even sizes and a pixel that is not 1. */
public final class Setups {
    /** The side of a pixel in metres. */
    public static final double PIXEL = 1e-4;

    private Setups() {}

    /** Returns a setup in water in which sound crosses 0.6 pixels per sample. */
    public static Setup of(Sensor sensor, int samples, int... size) {
        return Setup.builder(Grid.of(PIXEL, size), sensor, TimeAxis.of(samples, 40e-9), Medium.of(1500))
                .build();
    }

    /** Returns the setup that solvers and networks are tested on. */
    public static Setup smallLine() {
        return of(PlanarSensor.line(10, PIXEL), 48, 9, 10);
    }

    /** Returns a small volume under a plane, for solvers and networks that take volumes. */
    public static Setup smallPlane() {
        return of(PlanarSensor.plane(5, 6, PIXEL), 20, 4, 5, 6);
    }

    /** Returns a lower half sphere of a radius in metres, evenly covered by detectors along a spiral. */
    public static PointSensor bowl(int detectors, double radius) {
        return PointSensor.of(IntStream.range(0, detectors)
                .mapToObj(k -> {
                    double z = -(k + 0.5) / detectors;
                    double turn = Math.PI * (3 - Math.sqrt(5)) * k;
                    double across = Math.sqrt(1 - z * z);
                    return new Position(across * Math.cos(turn), across * Math.sin(turn), z).times(radius);
                })
                .toList());
    }

    /** Returns one setup of each kind, each of which an operator must serve or object to. */
    public static List<Setup> everyKind() {
        Setup line = of(PlanarSensor.line(20, PIXEL), 40, 15, 20);
        Setup arc = of(RingSensor.arc(7, 16.3 * PIXEL, 0.4, 4), 56, 17, 14);
        List<Position> scattered = List.of(
                new Position(1.2e-3, 0.3e-3, 0), new Position(-0.41e-3, 1.1e-3, 0), new Position(0.02e-3, -0.33e-3, 0));
        FloatArray speeds = FloatArray.generate(i -> i < 130 ? 1500 : 1620, 15, 20);
        FloatArray densities = FloatArray.generate(i -> i % 20 < 8 ? 1000 : 1200, 15, 20);
        return List.of(
                line,
                of(PlanarSensor.line(6, 2.7 * PIXEL), 41, 16, 21).toBuilder()
                        .time(line.time().withTimeZero(3.4))
                        .build(),
                line.toBuilder()
                        .medium(line.medium()
                                .withSoundSpeed(speeds)
                                .withDensity(densities)
                                .withAbsorption(0.75, 1.5))
                        .build(),
                line.toBuilder()
                        .deadChannels(List.of(3, 4))
                        .transducer(Transducer.gaussian(4e6, 0.8))
                        .build(),
                of(RingSensor.ring(24, 14 * PIXEL), 50, 16, 17),
                arc.toBuilder().time(arc.time().withTimeZero(-2)).build(),
                arc.toBuilder().waves(Waves.SLICE).build(),
                of(PointSensor.of(scattered), 45, 14, 18),
                of(PlanarSensor.plane(7, 6, PIXEL), 14, 5, 7, 6));
    }

    /** Returns a Gaussian of peak 1 and the given deviation in pixels, at a fractional index along each axis. */
    public static FloatArray gaussian(Grid grid, double deviation, double... centre) {
        IntToDoubleFunction valueAt = i -> {
            double square = 0;
            for (int axis = centre.length - 1, rest = i; axis >= 0; rest /= grid.size(axis--)) {
                square += Math.pow(rest % grid.size(axis) - centre[axis], 2);
            }
            return Math.exp(-square / (2 * deviation * deviation));
        };
        return FloatArray.generate(valueAt, grid.shape());
    }
}
