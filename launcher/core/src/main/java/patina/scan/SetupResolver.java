package patina.scan;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Memory;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.options.SensorKind;
import patina.spi.Element;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Placement;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Makes the one {@link Setup} of a {@link Description}, filling in what that leaves open. */
public final class SetupResolver {

    /** Two cores take an hour or so for so many pairs of a pixel and a detector. */
    private static final double MOST_PAIRS = 5e12;

    private final Description known;
    private final ScanOptions options;
    private final Plugins plugins;
    private final Consumer<String> notes;
    private final Apertures apertures;

    /**
     * A setup, and where its traces are.
     *
     * @param setup the setup
     * @param channels for each of its detectors, the channel in the file, or -1 for an element that is missing
     */
    public record Resolved(Setup setup, List<Integer> channels) {
        /** Returns a stored frame's traces as the setup has them. They may share the frame's values. */
        public FloatArray gather(FloatArray frame) {
            int stored = frame.values().length / frame.size(0);
            int[] from = channels.stream().mapToInt(Integer::intValue).toArray();
            if (from.length == stored && IntStream.range(0, stored).allMatch(d -> from[d] == d)) {
                return FloatArray.of(frame.values(), setup.dataShape());
            }
            FloatArray traces = FloatArray.zeros(setup.dataShape());
            for (int n = 0; n < frame.size(0); n++) {
                for (int d = 0; d < from.length; d++) {
                    traces.values()[n * from.length + d] = from[d] < 0 ? 0 : frame.values()[n * stored + from[d]];
                }
            }
            return traces;
        }
    }

    public SetupResolver(Description known, Plugins plugins, Consumer<String> notes) {
        this.known = known;
        this.plugins = plugins;
        this.notes = notes;
        options = known.options();
        apertures = new Apertures(known, plugins);
    }

    /** Returns the setup for making phantoms, which is the paper's where the options are silent. */
    public static Setup forPhantoms(ScanOptions given, Plugins plugins, Consumer<String> notes) {
        boolean plane = given.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE));
        ScanOptions options = (given.has(Field.PITCH) ? given : given.withDefault(Field.PIXEL, 106e-6))
                .withDefault(Field.DT, 50e-9)
                .withDefault(Field.SIZE, plane ? List.of(32, 64, 64) : List.of(80, 128))
                .withDefault(Field.SOUND_SPEED, 1500.0);
        List<Integer> size = options.get(Field.SIZE).orElseThrow();
        options = options.withDefault(Field.SENSOR, size.size() == 3 ? SensorKind.PLANE : SensorKind.LINE);
        boolean flat = options.get(Field.SENSOR)
                .filter(kind -> kind != SensorKind.RING)
                .isPresent();
        if (flat && !given.has(Field.DT) && !given.has(Field.CENTRE)) {
            options = options.withDefault(Field.SAMPLES, 2 * size.get(0));
        }
        return new SetupResolver(Description.of(options), plugins, notes)
                .forImage(size.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns the setup of a model, which has no data: that of the options, over any that is known. */
    public static Setup forModel(Optional<Setup> known, ScanOptions options, Plugins plugins, Consumer<String> notes) {
        if (options.has(Field.USE_DETECTORS)) {
            throw new InputException("A model takes all of its detectors. Leave some out with --dead-channels.");
        } else if (known.isPresent() && Field.ALL.stream().noneMatch(options::has)) {
            return known.get();
        }
        Description described = known.map(setup -> Description.of(
                        setup, options.withDefault(Field.SAMPLES, setup.time().samples())))
                .orElse(Description.of(options));
        List<Integer> size = described
                .options()
                .get(Field.SIZE)
                .or(() -> options.array(Field.SOUND_SPEED).map(map -> Description.boxed(map.shape())))
                .orElseThrow(() -> new InputException("--size is needed: the number of pixels along each axis."));
        return new SetupResolver(described, plugins, notes)
                .forImage(size.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns the flags that are needed and not given. */
    List<String> missing() {
        return Stream.concat(
                        options.has(Field.DT) ? Stream.empty() : Stream.of("--sampling-rate HZ (or --dt S)"),
                        apertures.missing().stream())
                .toList();
    }

    ScanOptions options() {
        return options;
    }

    /** Returns the number of axes of one frame of a stored array. */
    int frameRank(int[] shape) {
        return 1 + apertures.axes(shape);
    }

    /** Returns 2 for an image and 3 for a volume. */
    public int dimensions() {
        return apertures.isVolume() ? 3 : 2;
    }

    Optional<Integer> detectors() {
        return apertures.detectors();
    }

    /** Returns about the fewest samples from which so many detectors could make an image. */
    double fewestSamples(int detectors) {
        double speed = options.get(Field.SOUND_SPEED).orElse(1500.0);
        return options.get(Field.DT)
                .map(dt -> apertures.leastTravel(detectors) / (speed * dt)
                        + options.get(Field.TIME_ZERO).orElse(0.0))
                .orElse(0.0);
    }

    /** Returns the setup in which to simulate an image. Unless the samples are counted, the record covers the whole image. */
    public Setup forImage(int[] shape) {
        requireComplete();
        options.get(Field.SIZE)
                .filter(size -> !size.equals(Description.boxed(shape)))
                .ifPresent(size -> {
                    throw new InputException(
                            "--size is %s, but the image is %s. Drop the flag.",
                            FloatArray.describe(
                                    size.stream().mapToInt(Integer::intValue).toArray()),
                            FloatArray.describe(shape));
                });
        if (!SetupPart.openIn(options.without(Field.BLANK)).isEmpty()) {
            throw new InputException("'auto' finds a value in data, so it cannot serve a simulation. Give the value.");
        }
        double pixel = options.get(Field.PIXEL)
                .or(() -> options.get(Field.PITCH))
                .orElseThrow(() -> new InputException("--pixel M is needed: the side of a pixel."));
        Memory.requireImage(shape);
        Grid grid = Grid.of(pixel, shape);
        Aperture aperture = apertures.forImage(grid);
        FieldOfView view = FieldOfView.place(grid, options, aperture);
        Medium medium = Media.of(known, aperture.volume(), plugins, notes);
        double longestPath = Arrays.stream(shape).asDoubleStream().reduce(0, Math::hypot) * pixel / 2
                + aperture.places().stream()
                        .mapToDouble(view.centre()::distanceTo)
                        .max()
                        .orElseThrow();
        int samples = options.get(Field.SAMPLES).orElse((int) Math.min(
                1 << 16,
                Math.ceil(longestPath
                                / medium.soundSpeed()
                                / Math.abs(options.get(Field.DT).orElseThrow()))
                        + 1));
        List<Position> places = aperture.places().stream()
                .map(place -> place.minus(view.centre()))
                .toList();
        return build(
                        aperture,
                        view,
                        described(aperture).orElseGet(() -> SensorFit.asListed(places)),
                        time(samples),
                        medium)
                .setup;
    }

    /** Returns the setup in which to reconstruct stored frames of {@code [time, sensor axes]}. */
    public Resolved forData(int[] frame) {
        requireComplete();
        Aperture aperture = apertures.forData(frame);
        options.get(Field.SAMPLES).filter(samples -> samples != frame[0]).ifPresent(samples -> {
            throw new InputException(
                    "--samples is %d, but the data has %d. Drop the flag, or check --order.", samples, frame[0]);
        });
        if (frame.length == 2
                && options.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE))
                && known.stored().isEmpty()) {
            notes.accept(
                    "Folding the list of points into rows along x, with x running fastest. In k-Wave's own order, that is its first axis across the plane.");
        }
        TimeAxis time = time(frame[0]);
        if (!options.has(Field.WAVES) && !aperture.volume()) {
            notes.accept("Taking 2D waves, as a simulation on a 2D grid gives. For measured traces, add --waves 3d.");
        }
        Medium medium = Media.of(known, aperture.volume(), plugins, notes);
        ScanOptions sized = Stream.of(medium.soundSpeeds(), medium.densities())
                .filter(map -> map.rank() > 0)
                .findFirst()
                .map(map -> options.withDefault(Field.SIZE, Description.boxed(map.shape())))
                .orElse(options);
        FieldOfView view = FieldOfView.choose(
                sized, aperture, medium.soundSpeed() * time.dt(), medium.soundSpeed() * time.end(), notes);
        return build(aperture, view, fit(aperture, view), time, medium);
    }

    /** Returns the line, plane or ring that the options describe, if the image lies in its usual place. */
    private Optional<SensorFit> described(Aperture aperture) {
        return aperture.exact()
                .filter(sensor -> !(sensor instanceof PointSensor) && !options.has(Field.CENTRE))
                .map(SensorFit::inOrder);
    }

    private SensorFit fit(Aperture aperture, FieldOfView view) {
        Optional<SensorFit> described = described(aperture);
        if (described.isPresent() && !options.has(Field.USE_DETECTORS)) {
            return described.get();
        }
        List<Integer> used = options.get(Field.USE_DETECTORS)
                .orElse(Range.ALL)
                .among(aperture.places().size(), Field.USE_DETECTORS);
        List<Position> places = used.stream()
                .map(i -> aperture.places().get(i).minus(view.centre()))
                .toList();
        Optional<SensorFit> planar = aperture.form() == Aperture.Form.FLAT
                ? SensorFit.planar(places, aperture.pitchY(), aperture.pitch(), view.grid())
                : Optional.empty();

        SensorFit fit = planar.orElseGet(
                () -> aperture.volume() ? SensorFit.inOrder(PointSensor.of(places)) : SensorFit.inAnyOrder(places));
        return new SensorFit(
                fit.sensor(),
                fit.channels().stream()
                        .map(i -> i == SensorFit.MISSING ? i : used.get(i))
                        .toList());
    }

    private Resolved build(Aperture aperture, FieldOfView view, SensorFit fit, TimeAxis time, Medium medium) {
        boolean slice = options.get(Field.WAVES).equals(Optional.of(Waves.SLICE))
                && view.grid().dimensions() == 2;
        Optional<Transducer> response = options.isTable(Field.RESPONSE)
                ? Optional.of(ResponseFile.read(options, time, plugins))
                : options.get(Field.RESPONSE).orElse(Optional.empty());
        if (options.has(Field.PHASE)) {
            if (options.isAuto(Field.RESPONSE)) {
                throw new InputException("--response auto finds the phase by itself. Drop it, or drop --phase.");
            }
            response = Optional.of(response.orElse(Transducer.flat(time))
                    .withPhase(options.get(Field.PHASE).orElseThrow()));
        }
        Setup setup = Setup.builder(
                        view.grid(),
                        fit.sensor(),
                        time,
                        Media.underCouplant(medium, options, fit.sensor().positions(view.grid()), aperture.volume()))
                .waves(slice ? Waves.SLICE : Waves.GRID)
                .sliceThickness(
                        OptionalDouble.of(options.get(Field.SLICE_THICKNESS).orElse(Setup.USUAL_THICKNESS)))
                .placement(aperture.frame().centredOn(aperture.frame().locate(view.centre())))
                .deadChannels(deadChannels(aperture, fit))
                .elements(elements(aperture, fit))
                .transducer(response.orElse(null))
                .passBand(options.get(Field.BAND_PASS).orElse(null))
                .blankedSamples(options.get(Field.BLANK).orElse(0))
                .build();
        refuseAbsurdWork(setup);
        return Visits.byMask(
                new Resolved(setup, fit.channels()), Media.array(Field.VISITED, "visited", options, plugins));
    }

    private static void refuseAbsurdWork(Setup setup) {
        double pixels = FloatArray.count(setup.grid().shape());
        if (!(setup.sensor() instanceof PlanarSensor) && pixels * setup.sensor().detectors() > MOST_PAIRS) {
            throw new InputException(
                    "An image of %s with %d detectors would take hours for one pass. Take a smaller --size, or fewer with --use-detectors.",
                    FloatArray.describe(setup.grid().shape()), setup.sensor().detectors());
        }
    }

    private List<Integer> deadChannels(Aperture aperture, SensorFit fit) {
        Set<Integer> dead = new HashSet<>(options.get(Field.DEAD_CHANNELS).orElse(List.of()));
        known.scan().ifPresent(scan -> dead.addAll(scan.deadChannels()));
        int count = aperture.places().size();
        dead.stream()
                .filter(channel -> channel < 0 || channel >= count)
                .findFirst()
                .ifPresent(channel -> {
                    throw new InputException(
                            "There is no channel %d; the detectors count from 0 to %d.", channel, count - 1);
                });
        dead.add(SensorFit.MISSING);
        return IntStream.range(0, fit.channels().size())
                .filter(d -> dead.contains(fit.channels().get(d)))
                .boxed()
                .toList();
    }

    private List<Element> elements(Aperture aperture, SensorFit fit) {
        Placement turn = aperture.frame().centredOn(Position.ORIGIN);
        List<Element> given = known.stored()
                .map(Setup::elements)
                .or(() -> known.scan().map(scan -> scan.elements().stream()
                        .map(each -> each.normal()
                                .map(normal -> each.withNormal(turn.inImage(normal)))
                                .orElse(each))
                        .toList()))
                .filter(all -> all.size() == aperture.places().size())
                .orElse(Collections.nCopies(aperture.places().size(), Element.POINT));
        Optional<FloatArray> table = Media.array(Field.CHANNELS, "channels", options, plugins);
        if (table.filter(rows -> !Arrays.equals(rows.shape(), new int[] {given.size(), 2}))
                .isPresent()) {
            throw new InputException(
                    "The table of --channels is %s. Give a row for each of the %d channels, with its delay in seconds and its gain.",
                    table.get(), given.size());
        }
        IntFunction<Element> element = channel -> table.map(rows -> given.get(channel)
                        .withDelay(rows.values()[2 * channel])
                        .withGain(rows.values()[2 * channel + 1]))
                .orElse(given.get(channel));
        return fit.channels().stream()
                .map(channel -> channel == SensorFit.MISSING ? Element.POINT : element.apply(channel))
                .map(each ->
                        each.withWidth(options.get(Field.ELEMENT_WIDTH).orElse(aperture.volume() ? 0 : each.width())))
                .toList();
    }

    private void requireComplete() {
        if (!missing().isEmpty()) {
            throw new InputException("The setup is not complete. Add %s.", String.join(" and ", missing()));
        }
    }

    private TimeAxis time(int samples) {
        return TimeAxis.of(samples, options.get(Field.DT).orElseThrow())
                .withTimeZero(options.get(Field.TIME_ZERO).orElse(known.timeZero()));
    }
}
