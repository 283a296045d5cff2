package patina.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.options.DataAxis;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.options.TraceOrder;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

/**
 * Which axes of a stored array are what.
 *
 * @param frame the axis of frames, or -1
 * @param wavelength the axis of wavelengths, or -1
 * @param inner the axes of one frame: time and then the detectors', or those of an image
 */
record ArrayAxes(int frame, int wavelength, List<Integer> inner) {
    /** A reading with fewer samples or detectors than this is taken only if no other is left. */
    private static final int FEWEST = 8;

    /** The usual order of a square frame gives way only to one that is so much more likely. */
    private static final double CLEARLY = 1.5;

    /** Takes the last axes of a list for one frame, and up to two before them for frames and wavelengths. */
    static ArrayAxes inOrder(List<Integer> axes, int frameRank, InputFile file, StoredArray array) {
        int leading = axes.size() - frameRank;
        if (leading < 0 || leading > 2 || Arrays.stream(array.shape()).anyMatch(size -> size == 0)) {
            throw new InputException(
                    "%s is %s, but a frame has %d axes, which frames and wavelengths may precede. Give another array, or another --sensor.",
                    file.path, FloatArray.describe(array.shape()), frameRank);
        }
        return new ArrayAxes(
                leading > 0 ? axes.get(0) : -1, leading > 1 ? axes.get(1) : -1, axes.subList(leading, axes.size()));
    }

    /** Takes the axes as the user names them. */
    static ArrayAxes named(List<DataAxis> names, int frameRank, StoredArray array) {
        Function<DataAxis, List<Integer>> all = kind -> IntStream.range(0, names.size())
                .filter(i -> names.get(i) == kind)
                .boxed()
                .toList();
        if (names.size() != array.shape().length
                || all.apply(DataAxis.TIME).size() != 1
                || all.apply(DataAxis.DETECTOR).size() != frameRank - 1
                || all.apply(DataAxis.FRAME).size() > 1
                || all.apply(DataAxis.WAVELENGTH).size() > 1) {
            throw new InputException(
                    "--axes must name each axis of an array of %s: time once, detector %s, and frame and wavelength at most once.",
                    FloatArray.describe(array.shape()), frameRank == 2 ? "once" : "twice");
        }
        return new ArrayAxes(
                names.indexOf(DataAxis.FRAME),
                names.indexOf(DataAxis.WAVELENGTH),
                Stream.concat(all.apply(DataAxis.TIME).stream(), all.apply(DataAxis.DETECTOR).stream())
                        .toList());
    }

    /** Reads a bare array with its frames first, unless only frames last makes sense. */
    static ArrayAxes guess(InputFile file, StoredArray array, SetupResolver resolver, Consumer<String> notes) {
        int[] shape = array.shape();
        int frameRank = resolver.frameRank();
        List<Integer> stored = IntStream.range(0, shape.length).boxed().toList();
        ArrayAxes first = inOrder(stored, frameRank, file, array).withTimeInPlace(shape, resolver);
        ArrayAxes chosen = first;
        if (shape.length > frameRank) {
            ArrayAxes last = new ArrayAxes(
                            shape.length - 1,
                            shape.length > frameRank + 1 ? frameRank : -1,
                            stored.subList(0, frameRank))
                    .withTimeInPlace(shape, resolver);
            boolean longer = shape[last.inner.get(0)] > shape[first.inner.get(0)];
            if (longer && last.isPlausible(shape, resolver)) {
                chosen = first.isPlausible(shape, resolver) ? first : last;
                notes.accept("Reading the axes of " + FloatArray.describe(shape) + " as " + chosen.names()
                        + "; if they are " + (chosen.equals(first) ? last : first).names() + ", say so with --axes.");
            }
        }
        chosen.refuseUnclearOrder(file, shape, resolver);
        boolean square = frameRank == 2 && shape[chosen.inner.get(0)] == shape[chosen.inner.get(1)];
        return square && !resolver.options().has(Field.ORDER) ? chosen.byItsValues(file, array, notes) : chosen;
    }

    /** Returns the names of the array's axes, as {@code --axes} takes them. */
    String names() {
        return IntStream.range(0, inner.size() + (frame < 0 ? 0 : 1) + (wavelength < 0 ? 0 : 1))
                .mapToObj(i ->
                        i == frame ? "frame" : i == wavelength ? "wavelength" : i == inner.get(0) ? "time" : "detector")
                .collect(Collectors.joining(","));
    }

    /** Detectors hear about equally much, but sound comes in bursts. So time is the axis along which the energy is less even. */
    private ArrayAxes byItsValues(InputFile file, StoredArray array, Consumer<String> notes) {
        FloatArray frame =
                new Frames(file, array, this, ScanOptions.none().with(Field.FRAMES, Range.of(0, 0)), true).get(0);
        boolean turned = unevenness(frame.transpose()) > CLEARLY * unevenness(frame);
        ArrayAxes chosen = turned ? new ArrayAxes(this.frame, wavelength, List.of(inner.get(1), inner.get(0))) : this;
        notes.accept("There are as many samples as detectors. Taking the " + (turned ? "second" : "first")
                + " axis of a frame for time; if it is the other, add --order "
                + (turned ? "time-detector." : "detector-time."));
        return chosen;
    }

    /** Returns how far the rows' energies lie from their mean, relative to it. Differences between rows take out the offsets. */
    private static double unevenness(FloatArray frame) {
        int columns = frame.size(1);
        float[] values = frame.values();
        double[] energies = IntStream.range(1, frame.size(0))
                .mapToDouble(row -> IntStream.range(row * columns, (row + 1) * columns)
                        .mapToDouble(i -> Math.pow(values[i] - values[i - columns], 2))
                        .sum())
                .toArray();
        double mean = Arrays.stream(energies).average().orElse(0);
        return Arrays.stream(energies)
                .map(energy -> Math.abs(energy / mean - 1))
                .average()
                .orElse(0);
    }

    private ArrayAxes withTimeInPlace(int[] shape, SetupResolver resolver) {
        List<Integer> turned = new ArrayList<>(inner);
        Collections.rotate(turned, 1);
        ArrayAxes timeLast = new ArrayAxes(frame, wavelength, turned);
        boolean last = resolver.options()
                .get(Field.ORDER)
                .map(TraceOrder.DETECTOR_TIME::equals)
                .or(() -> resolver.detectors()
                        .map(count -> count != detectors(shape) && count == timeLast.detectors(shape)))
                .orElse(false);
        return last ? timeLast : this;
    }

    private int detectors(int[] shape) {
        return FloatArray.count(
                inner.stream().skip(1).mapToInt(axis -> shape[axis]).toArray());
    }

    private boolean isPlausible(int[] shape, SetupResolver resolver) {
        int detectors = detectors(shape);
        return resolver.detectors().map(count -> count == detectors).orElse(detectors >= FEWEST)
                && shape[inner.get(0)] >= Math.max(FEWEST, resolver.fewestSamples(detectors));
    }

    private void refuseUnclearOrder(InputFile file, int[] shape, SetupResolver resolver) {
        int samples = shape[inner.get(0)];
        int detectors = detectors(shape);
        ScanOptions options = resolver.options();
        boolean sizeAgrees = options.get(Field.SIZE)
                .filter(size -> size.get(size.size() - 1) == detectors)
                .isPresent();
        if (inner.size() == 2
                && detectors > 2 * samples
                && !sizeAgrees
                && !options.has(Field.ORDER)
                && resolver.detectors().isEmpty()) {
            throw new InputException(
                    "%s is %d x %d, which could be %d detectors (--order detector-time) or %d (--order time-detector). Give one of those, or --detectors N.",
                    file.path, samples, detectors, samples, detectors);
        }
    }
}
