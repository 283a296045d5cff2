package patina.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Sensor;

/** Turns the flags that describe the detectors into a {@link Sensor}. */
final class SensorFlags {
    private final Arguments arguments;

    /** The detectors of a positions file or of the data's own file, unless the flags describe a line, plane or ring. */
    private final Optional<Sensor> listed;

    SensorFlags(FileDefaults defaults, Plugins plugins) {
        arguments = defaults.arguments();
        boolean described = Stream.of("line", "plane", "ring").anyMatch(kind -> arguments.is(Flag.SENSOR, kind));
        listed = defaults.points().or(() -> arguments
                .text(Flag.SENSOR)
                .filter(text -> !described)
                .map(reference -> Layout.centred(PositionsFile.read(reference, plugins), isVolume())));
    }

    /** Returns the number of axes that follow time in the data. */
    int axes() {
        return arguments.is(Flag.SENSOR, "plane") ? 2 : 1;
    }

    /** Tells whether the image is a volume. */
    boolean isVolume() {
        return axes() == 2
                || arguments.sizes(Flag.SIZE).filter(size -> size.length == 3).isPresent();
    }

    /** Returns the number of detectors, if anything but the data tells it. */
    Optional<Integer> detectors() {
        return arguments.sizes(Flag.DETECTORS).map(FloatArray::count).or(() -> listed.map(Sensor::detectors));
    }

    /** Returns the flag that is needed and not given, if there is one. */
    Optional<String> missing() {
        if (isRing() && !arguments.has(Flag.RADIUS)) {
            return Optional.of("--radius M");
        }
        return isPlanar() && pitch().isEmpty()
                ? Optional.of("--pitch M (or --pixel M, or another --sensor)")
                : Optional.empty();
    }

    /** Returns the sensor for an image. Unless the flags count its detectors, a line or plane covers the image. */
    Sensor forImage(Grid grid) {
        return listed.orElseGet(() -> described(arguments.sizes(Flag.DETECTORS).orElseGet(() -> covering(grid))));
    }

    /** Returns the sensor for frames of {@code [time, sensor axes]}. */
    Sensor forData(int[] frame) {
        int[] traces = Arrays.copyOfRange(frame, 1, frame.length);
        detectors().filter(count -> count != FloatArray.count(traces)).ifPresent(count -> {
            throw new InputException(
                    "The sensor has %d detectors, but the data is %s as time by detectors. Check --detectors, --sensor and --order.",
                    count, FloatArray.describe(frame));
        });
        return listed.orElseGet(() -> described(arguments.sizes(Flag.DETECTORS).orElse(traces)));
    }

    private int[] covering(Grid grid) {
        if (isRing()) {
            throw Arguments.missing(Flag.DETECTORS);
        }
        double perPixel = grid.pixel() / pitch().orElseThrow();
        return Arrays.stream(grid.shape())
                .skip(1)
                .map(pixels -> (int) Math.max(1, Math.min(1 << 16, pixels * perPixel + 1e-6)))
                .toArray();
    }

    private Sensor described(int[] detectors) {
        if (detectors.length != axes()) {
            throw new InputException(
                    "This sensor has %d axes, but there are %s detectors. Use --sensor plane with a volume and NxN detectors.",
                    axes(), FloatArray.describe(detectors));
        }
        if (isRing()) {
            return RingSensor.arc(
                    detectors[0],
                    arguments.number(Flag.RADIUS).orElseThrow(),
                    Math.toRadians(arguments.number(Flag.START_ANGLE).orElse(0.0)),
                    Math.toRadians(arguments.number(Flag.ARC).orElse(360.0)));
        }
        for (Flag flag : List.of(Flag.RADIUS, Flag.ARC, Flag.START_ANGLE)) {
            if (arguments.has(flag)) {
                throw new InputException(
                        "%s describes a ring, but the sensor is a line or plane. Add --sensor ring.", flag);
            }
        }
        double pitch = pitch().orElseThrow();
        return detectors.length == 1
                ? PlanarSensor.line(detectors[0], pitch)
                : PlanarSensor.plane(detectors[0], detectors[1], pitch);
    }

    private boolean isRing() {
        return arguments.is(Flag.SENSOR, "ring");
    }

    private boolean isPlanar() {
        return listed.isEmpty() && !isRing();
    }

    private Optional<Double> pitch() {
        return arguments.number(Flag.PITCH).or(() -> arguments.number(Flag.PIXEL));
    }
}
