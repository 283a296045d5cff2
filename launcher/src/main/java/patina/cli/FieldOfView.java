package patina.cli;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.RingSensor;
import patina.spi.Sensor;

/** Picks the grid where the flags leave its size or its pixel open. */
final class FieldOfView {
    private static final int MOST_PIXELS_ACROSS = 512;

    private FieldOfView() {}

    /**
     * Returns the grid for a scan.
     *
     * @param asked the height and width that the file asks for, or an empty list
     * @param perSample how far sound travels between samples
     * @param travel how far it travels in the record
     */
    static Grid choose(Arguments arguments, Sensor sensor, List<Double> asked, double perSample, double travel) {
        boolean measured = arguments.is(Flag.WAVES, "3d") && sensor.shape().length == 1;
        List<Double> extent = asked.isEmpty() ? natural(sensor, travel, measured) : asked;
        double longest = Collections.max(extent);
        Optional<int[]> size = arguments.sizes(Flag.SIZE);
        // Two samples to a pixel keep what a transducer records, if its band ends near half the Nyquist frequency.
        double fine = Math.max(2 * perSample, longest / MOST_PIXELS_ACROSS);
        double pixel = arguments.number(Flag.PIXEL).orElseGet(() -> {
            if (sensor instanceof PlanarSensor planar) {
                return asked.isEmpty() || size.isPresent()
                        ? planar.pitch()
                        : planar.pitch() / Math.max(1, Math.min(3, Math.floor(planar.pitch() / fine)));
            }
            return size.map(sizes -> longest / Arrays.stream(sizes).max().orElseThrow())
                    .orElse(fine);
        });
        return Grid.of(pixel, size.orElseGet(() -> extent.stream()
                .mapToInt(length -> (int) Math.max(1, Math.min(1 << 14, Math.round(length / pixel))))
                .toArray()));
    }

    /** Returns what a sensor sees well: below a line, as deep as sound came from; inside a ring, the middle. */
    private static List<Double> natural(Sensor sensor, double travel, boolean measured) {
        if (sensor instanceof PlanarSensor planar) {
            return Stream.concat(
                            Stream.of(travel), Arrays.stream(planar.shape()).mapToObj(count -> count * planar.pitch()))
                    .toList();
        }
        double radius = sensor instanceof RingSensor ring
                ? ring.radius()
                : ((PointSensor) sensor)
                        .positions().stream()
                                .mapToDouble(p -> Math.hypot(p.x(), p.y()))
                                .average()
                                .orElseThrow();
        // A scanner's detectors are focused on the centre, and its subject keeps clear of them.
        double side = radius * (measured ? 0.65 : Math.sqrt(2));
        return List.of(side, side);
    }
}
