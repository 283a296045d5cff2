package patina.spi.io;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.Position;
import patina.spi.Setup;

/** Describes a file that is about to be written. */
public final class Output {
    /** The name of the oxygen saturation among the {@link #quantities}. */
    public static final String SO2 = "so2";

    /** The name of the total haemoglobin. */
    public static final String THB = "thb";

    /** What the frames are. */
    public enum Content {
        /** Images or volumes. */
        IMAGE,
        /** Recorded pressure. */
        DATA
    }

    private final String fileName;
    private final Content content;
    private final Setup setup;

    // These are set only on a new copy, before it is handed out.
    private int[] stack = {};
    private Supplier<String> provenance = () -> "{}";
    private List<StackAxis> axes = List.of();
    private List<String> quantities = List.of();
    private Optional<List<NamedMap>> maps = Optional.empty();
    private OptionalDouble dynamicRange = OptionalDouble.empty();
    private boolean colouredByDepth;
    private double fading;

    private Output(String fileName, Content content, Setup setup) {
        this.fileName = fileName;
        this.content = content;
        this.setup = setup;
    }

    /** Describes a file of one frame. */
    public static Output of(String fileName, Content content, Setup setup) {
        return new Output(fileName, content, setup);
    }

    /** Returns this output with leading axes, such as frames and wavelengths. */
    public Output withStack(int... sizes) {
        return copy(copy -> copy.stack = sizes.clone());
    }

    /** Returns this output with a record of how it was made. */
    public Output withProvenance(String json) {
        return withProvenanceFrom(() -> json);
    }

    /** The same with a record that is only made if a writer asks for it. One that holds a map of the speed takes a while. */
    public Output withProvenanceFrom(Supplier<String> json) {
        return copy(copy -> copy.provenance = json);
    }

    /** Returns this output with the times and wavelengths of its frames. */
    public Output withAxes(List<StackAxis> value) {
        return copy(copy -> copy.axes = List.copyOf(value));
    }

    /** Returns this output with the names of what the last of its leading axes runs over, such as {@link #SO2}. */
    public Output withQuantities(List<String> names) {
        return copy(copy -> copy.quantities = List.copyOf(names));
    }

    /** Returns this output with the range in dB over which a picture is to show it. */
    public Output withDynamicRange(double decibels) {
        return copy(copy -> copy.dynamicRange = OptionalDouble.of(decibels));
    }

    /** Returns this output with the wish that a picture colours a volume by depth, or not. */
    public Output withDepthColours(boolean wanted) {
        return copy(copy -> copy.colouredByDepth = wanted);
    }

    /** Returns this output with the rate, for each metre of depth, at which light fades. A picture of a volume makes up for it. */
    public Output withFading(double perMetre) {
        return copy(copy -> copy.fading = perMetre);
    }

    /** Returns this output with other maps than those of its setup. */
    public Output withMaps(List<NamedMap> value) {
        return copy(copy -> copy.maps = Optional.of(List.copyOf(value)));
    }

    private Output copy(Consumer<Output> change) {
        Output copy = new Output(fileName, content, setup);
        copy.stack = stack;
        copy.provenance = provenance;
        copy.axes = axes;
        copy.quantities = quantities;
        copy.maps = maps;
        copy.dynamicRange = dynamicRange;
        copy.colouredByDepth = colouredByDepth;
        copy.fading = fading;
        change.accept(copy);
        return copy;
    }

    /** Returns the names of what the last of the leading axes runs over, or an empty list. Their values may be NaN. */
    public List<String> quantities() {
        return quantities;
    }

    /** Returns the range in dB below the peak over which a picture shows the magnitude. Without one, it is linear. */
    public OptionalDouble dynamicRange() {
        return dynamicRange;
    }

    /** Tells whether a picture colours a volume by depth. */
    public boolean hasDepthColours() {
        return colouredByDepth;
    }

    /** Returns the rate, for each metre of depth, of the fading that a picture of a volume makes up for. */
    public double fading() {
        return fading;
    }

    /** Returns the axes whose values are known. One of a single value may be missing from {@link #stack}. */
    public List<StackAxis> axes() {
        return axes;
    }

    /** Returns the axis of a name, if its values are known. */
    public Optional<StackAxis> axis(String name) {
        return axes.stream().filter(axis -> axis.name().equals(name)).findFirst();
    }

    /** Returns the scanner's x, y and z in metres at the centre of an image's first pixel. */
    public double[] origin() {
        return parts(setup.placement().firstPixel(setup.grid()));
    }

    /** Returns, for each axis of an image's array, the unit vector along which it runs in the scanner's coordinates. */
    public double[][] directions() {
        return IntStream.range(0, setup.grid().dimensions())
                .mapToObj(axis -> parts(setup.placement().direction(setup.grid(), axis)))
                .toArray(double[][]::new);
    }

    /** Returns the time between frames in seconds, if their times are known and rise evenly to within a hundredth. */
    public OptionalDouble frameInterval() {
        List<Double> times = axis(StackAxis.TIME).map(StackAxis::values).orElse(List.of());
        double step = times.size() < 2 ? 0 : (times.get(times.size() - 1) - times.get(0)) / (times.size() - 1);
        return step > 0
                        && IntStream.range(1, times.size())
                                .allMatch(i -> Math.abs(times.get(i) - times.get(i - 1) - step) < step / 100)
                ? OptionalDouble.of(step)
                : OptionalDouble.empty();
    }

    private static double[] parts(Position vector) {
        return new double[] {vector.x(), vector.y(), vector.z()};
    }

    /** A map of the image's shape that goes with the images, and the name of its dataset or variable. */
    public record NamedMap(String name, FloatArray values) {}

    /** The maps that a setup may have. */
    public enum MapKind {
        /** The sound speed in m/s. */
        SOUND_SPEED("sound_speed_map"),
        /** 1 inside the body. */
        OUTLINE("outline");

        private final String key;

        MapKind(String key) {
            this.key = key;
        }

        /** Returns a map of this kind. */
        public NamedMap of(FloatArray values) {
            return new NamedMap(key, values);
        }

        /** Returns a setup's map of this kind. Where it has none, that is one value for all pixels: its one speed, or 1 for all body. */
        public FloatArray in(Setup setup) {
            return this == SOUND_SPEED
                    ? setup.medium().soundSpeeds()
                    : setup.medium().outline().orElse(FloatArray.of(new float[] {1}));
        }
    }

    /** Returns the sound speeds and the body's outline, where images have them. */
    public List<NamedMap> maps() {
        return maps.orElseGet(this::mapsOfSetup);
    }

    private List<NamedMap> mapsOfSetup() {
        return Stream.of(MapKind.values())
                .map(kind -> kind.of(kind.in(setup)))
                .filter(map -> content == Content.IMAGE && map.values.rank() > 0)
                .toList();
    }

    /** Returns the name that the file will have. */
    public String fileName() {
        return fileName;
    }

    /** Returns what the frames are. */
    public Content content() {
        return content;
    }

    /** Returns the setup. */
    public Setup setup() {
        return setup;
    }

    /** Returns the leading axes; there are none for a single frame. */
    public int[] stack() {
        return stack.clone();
    }

    /** Returns the number of frames. */
    public int frames() {
        return FloatArray.count(stack);
    }

    /** Returns the stage's positions in mm, or an empty list. */
    public List<Double> positions() {
        return axis(StackAxis.POSITION).map(StackAxis::values).orElse(List.of());
    }

    /** Returns the unit vector in the scanner's coordinates along which the {@link #positions} rise. That is the image's normal, turned along the scanner's nearest axis. */
    public Position stageDirection() {
        Position normal = setup.placement().z();
        double largest = Stream.of(normal.z(), normal.y(), normal.x())
                .max(Comparator.comparingDouble(Math::abs))
                .orElseThrow();
        return positions().isEmpty() || largest > 0 ? normal : normal.times(-1);
    }

    /** Returns the mean distance in metres between a frame's slices: that of the positions, or else a pixel. */
    public double sliceSpacing() {
        List<Double> places = positions();
        return places.size() < 2
                ? setup.grid().pixel()
                : 1e-3 * (places.get(places.size() - 1) - places.get(0)) / (places.size() - 1);
    }

    /** Returns why a format with one spacing between slices cannot hold the positions, if it cannot. */
    public Optional<String> objectionToOneSpacing() {
        List<Double> places = positions();
        return IntStream.range(0, places.size())
                        .anyMatch(i -> Math.abs((places.get(i) - places.get(0)) / (1e3 * sliceSpacing()) - i) > 0.25)
                ? Optional.of("its slices are evenly spaced, and these positions are not")
                : Optional.empty();
    }

    /** Returns the shape of one frame. Several positions make its first axis. */
    public int[] frameShape() {
        return content == Content.DATA
                ? setup.dataShape()
                : IntStream.concat(
                                IntStream.of(positions().size()).filter(count -> count > 1),
                                Arrays.stream(setup.grid().shape()))
                        .toArray();
    }

    /** Returns the leading axes followed by those of a frame. */
    public int[] shape() {
        return IntStream.concat(Arrays.stream(stack), Arrays.stream(frameShape()))
                .toArray();
    }

    /** Returns a JSON object with the setup, solver, weights and version that made the output. */
    public String provenance() {
        return provenance.get();
    }
}
