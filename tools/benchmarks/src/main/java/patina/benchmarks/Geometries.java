package patina.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import patina.spi.Waves;

/** The setups that cases name, as a kind and a size with a colon between them. */
final class Geometries {
    private static final double PIXEL = 106e-6;

    private Geometries() {}

    /**
     * Reads {@code line:RxC} (the paper's), {@code layered:RxC} (maps, 100 steps), {@code ring:NxN} (360 detectors at 257),
     * {@code bowl:NxNxN} (512 detectors at 40 mm) or {@code scanner:NxN}, to which {@code :DETECTORS} may be added.
     * {@code mapped:NxN} is that scanner round a body in water.
     */
    static Setup of(String text) {
        List<String> parts = List.of(text.split(":"));
        int[] size =
                Stream.of(parts.get(1).split("x")).mapToInt(Integer::parseInt).toArray();
        Grid grid = Grid.of(PIXEL, size);
        Setup.Builder line = Setup.builder(
                grid, PlanarSensor.line(size[1], PIXEL), TimeAxis.of(2 * size[0], 50e-9), Medium.of(1500));
        int radius = size[0] / 2;
        return switch (parts.get(0)) {
            case "ring" ->
                line.sensor(RingSensor.ring(360 * radius / 128, radius * PIXEL))
                        .time(TimeAxis.of(4 * radius + 1, PIXEL / 1500))
                        .build();
            case "layered" ->
                line.medium(Medium.of(1500)
                                .withSoundSpeed(layers(grid, 1500, 1600))
                                .withDensity(layers(grid, 1000, 1100)))
                        .time(TimeAxis.of(101, 18e-9))
                        .build();
            case "bowl" -> line.sensor(bowl()).time(TimeAxis.of(1536, 25e-9)).build();
            case "scanner" -> scanner(line, size[0] / 256.0, parts.size() > 2 ? Integer.parseInt(parts.get(2)) : 256);
            case "mapped" -> scanner(line.medium(Medium.of(1500).withSoundSpeed(body(grid))), size[0] / 256.0, 256);
            default -> line.build();
        };
    }

    /** At a scale of 1 this is the baseline's case: an arc of 270 degrees and 405 pixels, and 1024 samples from the 590th on. */
    private static Setup scanner(Setup.Builder setup, double scale, int detectors) {
        return setup.sensor(RingSensor.arc(detectors, 405 * scale * PIXEL, 0, 1.5 * Math.PI))
                .time(TimeAxis.of((int) (1024 * scale), PIXEL / 2.7 / 1500).withTimeZero(Math.rint(-590 * scale)))
                .waves(Waves.SLICE)
                .build();
    }

    private static FloatArray body(Grid grid) {
        int side = grid.size(0);
        return FloatArray.generate(
                i -> Math.hypot(Math.floorDiv(i, side) - side / 2.0, i % side - side / 2.0) < 0.4 * side ? 1570 : 1450,
                grid.shape());
    }

    private static Sensor bowl() {
        return PointSensor.of(IntStream.range(0, 512)
                .mapToObj(k -> {
                    double z = -(k + 0.5) / 512;
                    double across = Math.sqrt(1 - z * z);
                    return new Position(across * Math.cos(2.39996 * k), across * Math.sin(2.39996 * k), z).times(40e-3);
                })
                .toList());
    }

    private static FloatArray layers(Grid grid, float upper, float lower) {
        int half = FloatArray.count(grid.shape()) / 2;
        return FloatArray.generate(i -> i < half ? upper : lower, grid.shape());
    }
}
