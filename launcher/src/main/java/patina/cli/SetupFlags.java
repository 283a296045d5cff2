package patina.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Turns the setup flags into a {@link Setup}, filling in what they leave open. */
final class SetupFlags {

    private final FileDefaults defaults;
    private final Arguments arguments;
    private final Session session;

    SetupFlags(FileDefaults defaults, Session session) {
        this.defaults = defaults;
        this.arguments = defaults.arguments();
        this.session = session;
        arguments.refuseBoth(Flag.DT, Flag.SAMPLING_RATE);
    }

    /** Returns the setup for making phantoms, which is the paper's where the flags are silent. */
    static Setup forPhantoms(Arguments flags, Session session) {
        Arguments arguments = flags.has(Flag.PITCH) ? flags : flags.withDefault(Flag.PIXEL, "106e-6");
        arguments = flags.has(Flag.SAMPLING_RATE) ? arguments : arguments.withDefault(Flag.DT, "50e-9");
        arguments = arguments.withDefault(Flag.SIZE, "80x128").withDefault(Flag.SOUND_SPEED, "1500");
        int[] size = arguments.sizes(Flag.SIZE).orElseThrow();
        if (!flags.has(Flag.SENSOR) || flags.is(Flag.SENSOR, "line")) {
            arguments = flags.has(Flag.DT) || flags.has(Flag.SAMPLING_RATE)
                    ? arguments
                    : arguments.withDefault(Flag.SAMPLES, Integer.toString(2 * size[0]));
        }
        return new SetupFlags(FileDefaults.none(arguments), session).forImage(size);
    }

    /** Returns the number of axes that follow time in the data. */
    int sensorAxes() {
        return arguments.is(Flag.SENSOR, "plane") ? 2 : 1;
    }

    /** Tells whether the image is a volume. */
    boolean isVolume() {
        return sensorAxes() == 2
                || arguments.sizes(Flag.SIZE).filter(size -> size.length == 3).isPresent();
    }

    /** Returns the number of detectors, if anything but the data tells it. */
    Optional<Integer> detectors() {
        return arguments.sizes(Flag.DETECTORS).map(FloatArray::count).or(() -> givenPoints()
                .map(Sensor::detectors));
    }

    /** Returns the flags that are needed and not given. */
    List<String> missing() {
        List<String> missing = new ArrayList<>();
        if (!arguments.has(Flag.DT) && !arguments.has(Flag.SAMPLING_RATE)) {
            missing.add("--sampling-rate HZ (or --dt S)");
        }
        if (isPlanar() && !arguments.has(Flag.PITCH) && !arguments.has(Flag.PIXEL)) {
            missing.add("--pitch M (or --pixel M, or another --sensor)");
        }
        if (arguments.is(Flag.SENSOR, "ring") && !arguments.has(Flag.RADIUS)) {
            missing.add("--radius M");
        }
        return missing;
    }

    /** Returns the setup in which to simulate an image. Without --samples, the record covers the whole image. */
    Setup forImage(int[] shape) {
        requireComplete();
        arguments.sizes(Flag.SIZE).filter(size -> !Arrays.equals(size, shape)).ifPresent(size -> {
            throw new InputException(
                    "--size is %s, but the image is %s. Drop the flag.",
                    FloatArray.describe(size), FloatArray.describe(shape));
        });
        if (arguments.is(Flag.SOUND_SPEED, "auto") || arguments.is(Flag.DEAD_CHANNELS, "auto")) {
            throw new InputException("'auto' finds a value in data, so it cannot serve a simulation. Give the value.");
        }
        Grid grid = Grid.of(
                arguments
                        .number(Flag.PIXEL)
                        .or(() -> arguments.number(Flag.PITCH))
                        .orElseThrow(() -> Arguments.missing(Flag.PIXEL)),
                shape);
        Sensor sensor = sensor(() -> arguments.sizes(Flag.DETECTORS).orElseGet(() -> {
            if (!isPlanar()) {
                throw Arguments.missing(Flag.DETECTORS);
            }
            double perPixel = grid.pixel() / arguments.number(Flag.PITCH).orElse(grid.pixel());
            return Arrays.stream(shape)
                    .skip(1)
                    .map(pixels -> (int) Math.max(1, Math.min(1 << 16, pixels * perPixel + 1e-6)))
                    .toArray();
        }));
        Medium medium = MediumFlags.read(defaults, session);
        double corner = Math.sqrt(Arrays.stream(shape)
                        .mapToDouble(size -> (double) size * size)
                        .sum())
                * grid.pixel()
                / 2;
        double farthest = corner
                + sensor.positions(grid).stream()
                        .mapToDouble(p -> p.distanceTo(new Position(0, 0, 0)))
                        .max()
                        .orElseThrow();
        int samples = arguments.integer(Flag.SAMPLES, 1).orElse((int)
                Math.min(1 << 16, Math.ceil(farthest / medium.soundSpeed() / Math.abs(dt())) + 1));
        return build(grid, sensor, time(samples), medium);
    }

    /** Returns the setup in which to reconstruct frames of {@code [time, sensor axes]}. */
    Setup forData(int[] frame) {
        requireComplete();
        int[] detectors = Arrays.copyOfRange(frame, 1, frame.length);
        detectors().filter(count -> count != FloatArray.count(detectors)).ifPresent(count -> {
            throw new InputException(
                    "The sensor has %d detectors, but the data is %s as time by detectors. Check --detectors, --sensor and --order.",
                    count, FloatArray.describe(frame));
        });
        arguments
                .integer(Flag.SAMPLES, 1)
                .filter(samples -> samples != frame[0])
                .ifPresent(samples -> {
                    throw new InputException(
                            "--samples is %d, but the data has %d. Drop the flag, or check --order.",
                            samples, frame[0]);
                });
        Sensor sensor = sensor(() -> arguments.sizes(Flag.DETECTORS).orElse(detectors));
        TimeAxis time = time(frame[0]);
        Medium medium = MediumFlags.read(defaults, session);
        Arguments sized = Stream.of(medium.soundSpeeds(), medium.densities())
                .filter(map -> map.rank() > 0)
                .findFirst()
                .map(map -> arguments.withDefault(Flag.SIZE, map.toString()))
                .orElse(arguments);
        return build(
                FieldOfView.choose(
                        sized,
                        sensor,
                        defaults.extent(),
                        medium.soundSpeed() * time.dt(),
                        medium.soundSpeed() * time.end()),
                sensor,
                time,
                medium);
    }

    private void requireComplete() {
        if (!missing().isEmpty()) {
            throw new InputException("The setup is not complete. Add %s.", String.join(" and ", missing()));
        }
    }

    private Setup build(Grid grid, Sensor sensor, TimeAxis time, Medium medium) {
        boolean slice = arguments.word(Flag.WAVES).equals(Optional.of("3d")) && grid.dimensions() == 2;
        return Setup.builder(grid, sensor, time, medium)
                .waves(slice ? Waves.SLICE : Waves.GRID)
                .deadChannels(
                        arguments.is(Flag.DEAD_CHANNELS, "auto")
                                ? List.of()
                                : arguments
                                        .text(Flag.DEAD_CHANNELS)
                                        .map(SetupFlags::channels)
                                        .orElse(List.of()))
                .transducer(arguments
                        .pair(Flag.RESPONSE)
                        .map(pair -> Transducer.gaussian(pair[0], pair[1]))
                        .orElse(null))
                .build();
    }

    private boolean isPlanar() {
        return arguments.has(Flag.SENSOR)
                ? arguments.is(Flag.SENSOR, "line") || arguments.is(Flag.SENSOR, "plane")
                : defaults.points().isEmpty();
    }

    private Optional<Sensor> givenPoints() {
        return defaults.points().or(() -> arguments
                .text(Flag.SENSOR)
                .filter(text -> !isPlanar() && !arguments.is(Flag.SENSOR, "ring"))
                .map(reference -> Layout.centred(PositionsFile.read(reference, session.plugins()), isVolume())));
    }

    private Sensor sensor(Supplier<int[]> counts) {
        Optional<Sensor> points = givenPoints();
        if (points.isPresent()) {
            return points.get();
        }
        int[] detectors = counts.get();
        if (detectors.length != sensorAxes()) {
            throw new InputException(
                    "This sensor has %d axes, but there are %s detectors. Use --sensor plane with a volume and NxN detectors.",
                    sensorAxes(), FloatArray.describe(detectors));
        }
        if (!isPlanar()) {
            return RingSensor.arc(
                    detectors[0],
                    arguments.number(Flag.RADIUS).orElseThrow(),
                    Math.toRadians(arguments.number(Flag.START_ANGLE).orElse(0.0)),
                    Math.toRadians(arguments.number(Flag.ARC).orElse(360.0)));
        }
        Stream.of(Flag.RADIUS, Flag.ARC, Flag.START_ANGLE)
                .filter(arguments::has)
                .findFirst()
                .ifPresent(flag -> {
                    throw new InputException(
                            "%s describes a ring, but the sensor is a line or plane. Add --sensor ring.", flag);
                });
        double pitch = arguments
                .number(Flag.PITCH)
                .or(() -> arguments.number(Flag.PIXEL))
                .orElseThrow();
        return detectors.length == 1
                ? PlanarSensor.line(detectors[0], pitch)
                : PlanarSensor.plane(detectors[0], detectors[1], pitch);
    }

    private double dt() {
        return arguments
                .number(Flag.DT)
                .orElseGet(() -> 1 / arguments.number(Flag.SAMPLING_RATE).orElseThrow());
    }

    private TimeAxis time(int samples) {
        return TimeAxis.of(samples, dt())
                .withTimeZero(arguments.number(Flag.TIME_ZERO).orElse(0.0));
    }

    private static List<Integer> channels(String text) {
        List<Integer> channels = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            Matcher range =
                    Pattern.compile("\\s*(\\d{1,6})(?:-(\\d{1,6}))?\\s*").matcher(part);
            if (!range.matches()) {
                throw Arguments.malformed(Flag.DEAD_CHANNELS, text);
            }
            IntStream.rangeClosed(
                            Integer.parseInt(range.group(1)),
                            Integer.parseInt(Objects.requireNonNullElse(range.group(2), range.group(1))))
                    .forEach(channels::add);
        }
        return channels;
    }
}
