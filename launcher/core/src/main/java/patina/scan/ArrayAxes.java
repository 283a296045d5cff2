package patina.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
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
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;

/**
 * Which axes of a stored array are what.
 *
 * @param frame the axis of frames, or -1
 * @param wavelength the axis of wavelengths, or -1
 * @param inner the axes of one frame: time and then the detectors', or those of an image
 */
public record ArrayAxes(int frame, int wavelength, List<Integer> inner) {
    /** How the warning ends that an array may be a plane's. */
    public static final String MAY_BE_PLANE =
            " frames of a line, but its values look like one scan of a plane. If they are, add --sensor plane.";

    /** A reading with fewer samples or detectors than this is taken only if no other is left. */
    private static final int FEWEST = 8;

    /** A larger array is not read only to see whether it may be a plane's. */
    private static final double LARGEST_PLANE = 1 << 24;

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

    /** Finds the axes of a scan's array: by the user's word, by the file's, or by its shape and its values. */
    static ArrayAxes of(
            InputFile file,
            StoredArray array,
            Optional<Scan> scan,
            ScanOptions user,
            SetupResolver resolver,
            Consumer<String> notes) {
        // IPASC lists the detectors of a plane along one axis, in a simulated file too.
        int frameRank =
                scan.filter(found -> !found.positions().isEmpty()).isPresent() ? 2 : resolver.frameRank(array.shape());
        if (user.has(Field.AXES)) {
            if (user.has(Field.ORDER)) {
                throw new InputException("--axes and --order say the same thing; give one of them.");
            }
            return named(user.get(Field.AXES).orElseThrow(), frameRank, array);
        } else if (scan.isEmpty() || user.has(Field.ORDER)) {
            return guess(file, array, resolver, notes);
        }
        ArrayAxes said = inOrder(scan.get().axes(), frameRank, file, array);
        boolean onlyWavelengths = said.frame >= 0
                && said.wavelength < 0
                && !user.has(Field.FRAMES)
                && scan.get().wavelengths().size() == array.shape()[said.frame];
        return onlyWavelengths ? new ArrayAxes(-1, said.frame, said.inner) : said;
    }

    /** Takes the axes as the user names them. */
    private static ArrayAxes named(List<DataAxis> names, int frameRank, StoredArray array) {
        Function<DataAxis, List<Integer>> all = kind -> IntStream.range(0, names.size())
                .filter(i -> names.get(i) == kind)
                .boxed()
                .toList();
        List<Integer> detectors = Stream.of(DataAxis.Y, DataAxis.DETECTOR, DataAxis.X)
                .flatMap(kind -> all.apply(kind).stream())
                .toList();
        if (names.size() != array.shape().length
                || all.apply(DataAxis.TIME).size() != 1
                || detectors.size() != frameRank - 1
                || all.apply(DataAxis.X).size() > 1
                || all.apply(DataAxis.Y).size() > 1
                || all.apply(DataAxis.FRAME).size() > 1
                || all.apply(DataAxis.WAVELENGTH).size() > 1) {
            throw new InputException(
                    "--axes must name each axis of an array of %s: time once, %s, and frame and wavelength at most once.",
                    FloatArray.describe(array.shape()),
                    frameRank == 2 ? "detector once (x and y need --sensor plane)" : "x and y once each");
        }
        return new ArrayAxes(
                names.indexOf(DataAxis.FRAME),
                names.indexOf(DataAxis.WAVELENGTH),
                Stream.concat(all.apply(DataAxis.TIME).stream(), detectors.stream())
                        .toList());
    }

    /** Reads a bare array with its frames first, unless only frames last makes sense. */
    private static ArrayAxes guess(InputFile file, StoredArray array, SetupResolver resolver, Consumer<String> notes) {
        int[] shape = array.shape();
        int frameRank = resolver.frameRank(shape);
        List<Integer> stored = IntStream.range(0, shape.length).boxed().toList();
        ArrayAxes first = inOrder(stored, frameRank, file, array).withTimeInPlace(shape, resolver);
        ArrayAxes chosen = first;
        if (frameRank == 3 && shape.length == 4 && Description.boxed(shape).contains(1)) {
            // A cuboid of k-Wave's is one point thick, along any axis.
            int thin = Description.boxed(shape).indexOf(1);
            chosen = new ArrayAxes(
                            thin,
                            -1,
                            stored.stream().filter(axis -> axis != thin).toList())
                    .withTimeInPlace(shape, resolver);
        } else if (shape.length > frameRank) {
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
        if (frameRank == 3) {
            return chosen.ofPlane(file, array, resolver.options());
        }
        chosen.refuseUnclearOrder(file, shape, resolver);
        if (chosen.mayBePlane(file, array, resolver.options())) {
            notes.accept("Warning: the array is taken for " + shape[chosen.frame] + MAY_BE_PLANE);
        }
        boolean square = frameRank == 2 && shape[chosen.inner.get(0)] == shape[chosen.inner.get(1)];
        return square && !resolver.options().has(Field.ORDER) ? chosen.byItsValues(file, array, notes) : chosen;
    }

    /** Returns the names of the array's axes, as {@code --axes} takes them. */
    String names() {
        return IntStream.range(0, inner.size() + (frame < 0 ? 0 : 1) + (wavelength < 0 ? 0 : 1))
                .mapToObj(i -> i == frame
                        ? "frame"
                        : i == wavelength
                                ? "wavelength"
                                : i == inner.get(0)
                                        ? "time"
                                        : inner.size() == 2 ? "detector" : i == inner.get(1) ? "y" : "x")
                .collect(Collectors.joining(","));
    }

    private FloatArray firstFrame(InputFile file, StoredArray array) {
        return new Frames(file, array, this, ScanOptions.none().with(Field.FRAMES, Range.of(0, 0)), true).get(0);
    }

    private ArrayAxes byItsValues(InputFile file, StoredArray array, Consumer<String> notes) {
        boolean turned = Bursts.favour(firstFrame(file, array), 1, 0);
        ArrayAxes chosen = turned ? new ArrayAxes(this.frame, wavelength, List.of(inner.get(1), inner.get(0))) : this;
        notes.accept("There are as many samples as detectors. Taking the " + (turned ? "second" : "first")
                + " axis of a frame for time; if it is the other, add --order "
                + (turned ? "time-detector." : "detector-time."));
        return chosen;
    }

    /** A plane's time comes first, unless its last axis is the longer. Then the values decide, or else two equal sides. */
    private ArrayAxes ofPlane(InputFile file, StoredArray array, ScanOptions options) {
        List<Integer> sizes = inner.stream().map(axis -> array.shape()[axis]).toList();
        String shape = FloatArray.describe(array.shape());
        if (sizes.get(0) == 1 && !options.has(Field.ORDER)) {
            throw new InputException(
                    "%s is %s, which would be a record of one sample. If its last axis lists the points, as k-Wave's does, give their rows as --detectors NYxNX.",
                    file.path, shape);
        }
        boolean stated = options.has(Field.ORDER)
                || options.has(Field.DETECTORS)
                || options.get(Field.SIZE)
                        .filter(size -> size.subList(1, size.size()).equals(sizes.subList(1, 3)))
                        .isPresent();
        if (stated || sizes.get(0) > sizes.get(2)) {
            return this;
        }
        FloatArray values = firstFrame(file, array);
        boolean squareFirst = sizes.get(0).equals(sizes.get(1)) && sizes.get(0) < sizes.get(2);
        if (Bursts.favour(values, 0, 2)) {
            return this;
        } else if (Bursts.favour(values, 2, 0) || squareFirst) {
            return withTimeLast();
        } else if (sizes.get(1).equals(sizes.get(2)) || values.isZero()) {
            return this;
        }
        throw new InputException(
                "%s is %s, and its values do not tell whether time comes first or last. Add --order time-detector or detector-time, or --axes such as x,y,time.",
                file.path, shape);
    }

    /** Frames of a line are alike, so sound that comes in bursts along their axis makes it time's. */
    private boolean mayBePlane(InputFile file, StoredArray array, ScanOptions options) {
        int[] shape = array.shape();
        if (options.has(Field.SENSOR)
                || frame < 0
                || shape.length != 3
                || (double) shape[0] * shape[1] * shape[2] > LARGEST_PLANE
                || inner.stream().anyMatch(axis -> shape[axis] < FEWEST || shape[axis] > shape[frame])) {
            return false;
        }
        return Bursts.favour(file.readAsItIs(array, new int[3], shape), frame, inner.get(0));
    }

    private ArrayAxes withTimeLast() {
        List<Integer> turned = new ArrayList<>(inner);
        Collections.rotate(turned, 1);
        return new ArrayAxes(frame, wavelength, turned);
    }

    private ArrayAxes withTimeInPlace(int[] shape, SetupResolver resolver) {
        ArrayAxes timeLast = withTimeLast();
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
