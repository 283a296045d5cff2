package patina.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Turns the setup flags into a {@link Setup}, filling in what they leave open. */
final class SetupFlags {
    final SensorFlags sensorFlags;

    private final FileDefaults defaults;
    private final Arguments arguments;
    private final Session session;

    SetupFlags(FileDefaults defaults, Session session) {
        this.defaults = defaults;
        this.arguments = defaults.arguments();
        this.session = session;
        arguments.refuseBoth(Flag.DT, Flag.SAMPLING_RATE);
        sensorFlags = new SensorFlags(defaults, session.plugins());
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

    /** Returns the flags that are needed and not given. */
    List<String> missing() {
        List<String> missing = new ArrayList<>();
        if (!arguments.has(Flag.DT) && !arguments.has(Flag.SAMPLING_RATE)) {
            missing.add("--sampling-rate HZ (or --dt S)");
        }
        sensorFlags.missing().ifPresent(missing::add);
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
        Sensor sensor = sensorFlags.forImage(grid);
        Medium medium = MediumFlags.read(defaults, session);
        int samples = arguments.integer(Flag.SAMPLES, 1).orElse((int)
                Math.min(1 << 16, Math.ceil(longestPath(grid, sensor) / medium.soundSpeed() / Math.abs(dt())) + 1));
        return build(grid, sensor, time(samples), medium);
    }

    /** Returns a bound on the distance from a pixel to a detector, in metres. */
    private static double longestPath(Grid grid, Sensor sensor) {
        double diagonal = Arrays.stream(grid.shape()).asDoubleStream().reduce(0, Math::hypot) * grid.pixel();
        return diagonal / 2
                + sensor.positions(grid).stream()
                        .mapToDouble(new Position(0, 0, 0)::distanceTo)
                        .max()
                        .orElseThrow();
    }

    /** Returns the setup in which to reconstruct frames of {@code [time, sensor axes]}. */
    Setup forData(int[] frame) {
        requireComplete();
        Sensor sensor = sensorFlags.forData(frame);
        arguments
                .integer(Flag.SAMPLES, 1)
                .filter(samples -> samples != frame[0])
                .ifPresent(samples -> {
                    throw new InputException(
                            "--samples is %d, but the data has %d. Drop the flag, or check --order.",
                            samples, frame[0]);
                });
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
