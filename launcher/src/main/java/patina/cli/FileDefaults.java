package patina.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.spi.io.Scan;

/** Puts what a file says beneath the flags, as if the user had given it with the lowest precedence. */
final class FileDefaults {
    private final Arguments arguments;
    private final Optional<Sensor> points;
    private final List<Double> extent;
    private final Optional<Medium> medium;

    private FileDefaults(Arguments arguments, Optional<Sensor> points, List<Double> extent, Optional<Medium> medium) {
        this.arguments = arguments;
        this.points = points;
        this.extent = extent;
        this.medium = medium;
    }

    /** Takes the flags alone. */
    static FileDefaults none(Arguments arguments) {
        return new FileDefaults(arguments, Optional.empty(), List.of(), Optional.empty());
    }

    /** Takes a file's scan, or else its scalars {@code dx}, {@code dt} and {@code sound_speed} and the size of its {@code p0}. */
    static FileDefaults of(InputFile file, Optional<Scan> scan, Arguments flags) {
        if (scan.flatMap(Scan::setup).isPresent()) {
            return of(scan.flatMap(Scan::setup).get(), flags);
        }
        Map<Flag, String> values = new HashMap<>();
        file.scalar("dx").ifPresent(dx -> values.put(Flag.PIXEL, dx.toString()));
        file.scalar("dt").ifPresent(dt -> values.put(Flag.DT, dt.toString()));
        file.scalar("sound_speed").ifPresent(speed -> values.put(Flag.SOUND_SPEED, speed.toString()));
        scan.ifPresent(found -> {
            found.dt().ifPresent(dt -> values.put(Flag.DT, Double.toString(dt)));
            found.soundSpeed().ifPresent(speed -> values.put(Flag.SOUND_SPEED, Double.toString(speed)));
        });
        Optional<Scan> measured = scan.filter(found -> !found.positions().isEmpty());
        measured.ifPresent(found -> values.putAll(Map.of(Flag.WAVES, "3d", Flag.OFFSET, "remove", Flag.BLANK, "auto")));
        Optional<Layout> layout =
                measured.filter(found -> !flags.has(Flag.SENSOR)).map(Layout::infer);
        layout.ifPresent(found -> describe(found.sensor(), values));
        return new FileDefaults(
                beneath(flags, values),
                layout.map(Layout::sensor),
                layout.map(Layout::extent).orElse(List.of()),
                Optional.empty());
    }

    /** Takes a whole setup. */
    static FileDefaults of(Setup setup, Arguments flags) {
        Map<Flag, String> values = new HashMap<>();
        if (!flags.has(Flag.SENSOR) || flags.is(Flag.SENSOR, setup.sensor().kind())) {
            describe(setup.sensor(), values);
        }
        values.put(Flag.SIZE, FloatArray.describe(setup.grid().shape()));
        values.put(Flag.PIXEL, Double.toString(setup.grid().pixel()));
        values.put(Flag.DT, Double.toString(setup.time().dt()));
        values.put(Flag.TIME_ZERO, Double.toString(setup.time().timeZero()));
        values.put(Flag.WAVES, setup.waves() == Waves.SLICE ? "3d" : "2d");
        setup.transducer()
                .ifPresent(
                        response -> values.put(Flag.RESPONSE, response.centreFrequency() + ":" + response.bandwidth()));
        if (!setup.deadChannels().isEmpty()) {
            values.put(
                    Flag.DEAD_CHANNELS,
                    setup.deadChannels().stream().map(String::valueOf).collect(Collectors.joining(",")));
        }
        return new FileDefaults(
                beneath(flags, values), Optional.of(setup.sensor()), List.of(), Optional.of(setup.medium()));
    }

    private static void describe(Sensor sensor, Map<Flag, String> values) {
        values.put(Flag.DETECTORS, FloatArray.describe(sensor.shape()));
        if (sensor instanceof PlanarSensor planar) {
            values.putAll(Map.of(Flag.SENSOR, sensor.kind(), Flag.PITCH, Double.toString(planar.pitch())));
        } else if (sensor instanceof RingSensor ring) {
            values.putAll(Map.of(
                    Flag.SENSOR,
                    sensor.kind(),
                    Flag.RADIUS,
                    Double.toString(ring.radius()),
                    Flag.START_ANGLE,
                    Double.toString(Math.toDegrees(ring.angle(0))),
                    Flag.ARC,
                    Double.toString(Math.toDegrees(ring.span()))));
        }
    }

    private static Arguments beneath(Arguments flags, Map<Flag, String> values) {
        Arguments merged = flags;
        for (Map.Entry<Flag, String> value : values.entrySet()) {
            if (value.getKey() != Flag.DT || !flags.has(Flag.SAMPLING_RATE)) {
                merged = merged.withDefault(value.getKey(), value.getValue());
            }
        }
        return merged;
    }

    Arguments arguments() {
        return arguments;
    }

    /** Returns the file's detectors, if no flag describes others. */
    Optional<Sensor> points() {
        return points.filter(sensor -> !arguments.has(Flag.SENSOR));
    }

    List<Double> extent() {
        return extent;
    }

    Optional<Medium> medium() {
        return medium;
    }
}
