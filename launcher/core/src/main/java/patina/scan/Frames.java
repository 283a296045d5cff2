package patina.scan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

/**
 * The chosen frames of a stored array, whatever the order of its axes, in memory that does not grow with their number.
 * They count from 0 with the wavelengths running fastest.
 */
public final class Frames {
    /** Frames are read this many values at a time, since in some layouts each read passes over the whole file. */
    private static final int BLOCK_VALUES = 1 << 19;

    private static final int READ_AHEAD = 16;

    /** What is read ahead takes at most 64 MB, or a sixteenth of a small heap. */
    private static final int MOST_VALUES_AHEAD =
            (int) Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 16 / Float.BYTES);

    private static final int MOST_PULSES = 1 << 22;

    private final InputFile file;
    private final StoredArray array;
    private final ArrayAxes axes;
    private final List<Integer> frames;
    private final List<Integer> wavelengths;

    /** Whether NaN and infinity are handed on, and not refused. */
    private final boolean tolerant;

    private final ReadAhead ahead;

    Frames(InputFile file, StoredArray array, ArrayAxes given, ScanOptions options, boolean tolerant) {
        this(file, array, given, options, tolerant, Optional.empty());
    }

    /** The options choose among some of the array's frames, if those are given. */
    Frames(
            InputFile file,
            StoredArray array,
            ArrayAxes given,
            ScanOptions options,
            boolean tolerant,
            Optional<List<Integer>> some) {
        this.tolerant = tolerant;
        this.file = file;
        this.array = array;
        // A lone leading axis holds wavelengths if the user picks among those.
        boolean renamed = given.wavelength() < 0 && options.has(Field.WAVELENGTHS) && !options.has(Field.FRAMES);
        axes = renamed ? new ArrayAxes(-1, given.frame(), given.inner()) : given;
        FloatArray.count(frameShape());
        List<Integer> chosen = options.get(Field.FRAMES)
                .orElse(Range.ALL)
                .among(some.map(List::size).orElse(stored(axes.frame())), Field.FRAMES);
        frames = some.map(numbers -> chosen.stream().map(numbers::get).toList()).orElse(chosen);
        wavelengths =
                options.get(Field.WAVELENGTHS).orElse(Range.ALL).among(stored(axes.wavelength()), Field.WAVELENGTHS);
        if ((long) frames.size() * wavelengths.size() > MOST_PULSES) {
            throw new InputException(
                    "%s claims %d frames of %d wavelengths, which is more than one run takes. Choose some with --frames FIRST:LAST.",
                    file.path, frames.size(), wavelengths.size());
        }
        int most = Math.min(READ_AHEAD, MOST_VALUES_AHEAD / FloatArray.count(frameShape()));
        ahead = new ReadAhead(size(), most, this::endOfBlock, this::between);
    }

    /** Returns the images or volumes of an array that has its frames first. */
    public static Frames ofImages(InputFile file, StoredArray array, int dimensions, ScanOptions options) {
        List<Integer> stored = IntStream.range(0, array.shape().length).boxed().toList();
        return new Frames(file, array, ArrayAxes.inOrder(stored, dimensions, file, array), options, false);
    }

    /** Returns all the array's frames with NaN and infinity handed on. */
    Frames tolerant() {
        return new Frames(file, array, axes, ScanOptions.none(), true);
    }

    /** Returns the array's first pulse, chosen or not, with any NaN and infinity that it holds. */
    FloatArray firstStored() {
        return new Frames(file, array, axes, ScanOptions.none(), true, Optional.of(List.of(0))).get(0);
    }

    /** Returns all the array's frames, whichever were chosen. Of more than one run takes, it returns the first. */
    Frames all() {
        int most = Math.max(1, MOST_PULSES / storedWavelengths());
        return new Frames(
                file,
                array,
                axes,
                storedFrames() > most
                        ? ScanOptions.none().with(Field.FRAMES, Range.of(0, most - 1))
                        : ScanOptions.none(),
                tolerant);
    }

    /** Returns the chosen frames at all the array's wavelengths. */
    Frames atAllWavelengths() {
        return new Frames(
                file,
                array,
                axes,
                ScanOptions.none(),
                tolerant,
                Optional.of(
                        frames.subList(0, Math.min(frames.size(), Math.max(1, MOST_PULSES / storedWavelengths())))));
    }

    /** Returns how many frames the file holds, chosen or not. */
    int storedFrames() {
        return stored(axes.frame());
    }

    public int[] frameShape() {
        return axes.inner().stream().mapToInt(this::stored).toArray();
    }

    /** Returns the sizes of the leading axes that the array has. */
    public int[] stack() {
        return IntStream.of(axes.frame() < 0 ? 0 : frames.size(), axes.wavelength() < 0 ? 0 : wavelengths.size())
                .filter(size -> size > 0)
                .toArray();
    }

    public int size() {
        return frames.size() * wavelengths.size();
    }

    /** Returns the numbers that the chosen frames have in the file. */
    List<Integer> frameNumbers() {
        return frames;
    }

    /** Returns how many wavelengths the file holds, chosen or not. */
    int storedWavelengths() {
        return stored(axes.wavelength());
    }

    /** Returns the numbers that the chosen wavelengths have in the file. */
    List<Integer> wavelengthNumbers() {
        return wavelengths;
    }

    /** Returns the number of a frame's light pulse among all the file's. */
    long pulse(int index) {
        return (long) frames.get(index / wavelengths.size()) * stored(axes.wavelength())
                + wavelengths.get(index % wavelengths.size());
    }

    /** Returns one frame. Going through them all takes no longer than {@link #forEachBatch}. */
    FloatArray get(int index) {
        return ahead.take(index).orElseGet(() -> block(
                        index / wavelengths.size(), 1, List.of(wavelengths.get(index % wavelengths.size())))
                .get(0));
    }

    private int endOfBlock(int index) {
        int frame = index / wavelengths.size();
        int most = framesPerBlock(READ_AHEAD);
        long length = IntStream.range(frame, Math.min(frames.size(), frame + most))
                .filter(i -> frames.get(i) - frames.get(frame) < most)
                .count();
        return (frame + (int) length) * wavelengths.size();
    }

    /** The end is that of a frame's wavelengths. */
    private List<FloatArray> between(int from, int to) {
        int first = from / wavelengths.size();
        List<FloatArray> whole = file.whileOpen(() -> block(first, to / wavelengths.size() - first, wavelengths));
        return whole.subList(from % wavelengths.size(), whole.size());
    }

    /** Where frames are not the outer axis, a read costs as much for a whole batch as for one. */
    private int framesPerBlock(int batch) {
        int few = Math.max(1, BLOCK_VALUES / FloatArray.count(frameShape()) / wavelengths.size());
        return axes.frame() > 0 ? Math.max(few, batch / wavelengths.size()) : few;
    }

    /** Takes some frames, of which the first has the given index. */
    @FunctionalInterface
    public interface BatchAction {
        void accept(int first, List<FloatArray> batch) throws IOException;
    }

    /** Hands over the frames in order, in lists of at most {@code size}. */
    public void forEachBatch(int size, BatchAction action) throws IOException {
        int perBlock = framesPerBlock(size);
        List<FloatArray> waiting = new ArrayList<>();
        int done = 0;
        for (int from = 0; from < frames.size(); from += perBlock) {
            waiting.addAll(block(from, Math.min(perBlock, frames.size() - from), wavelengths));
            while (waiting.size() >= size || (!waiting.isEmpty() && from + perBlock >= frames.size())) {
                Stop.check();
                List<FloatArray> batch = waiting.subList(0, Math.min(size, waiting.size()));
                action.accept(done, List.copyOf(batch));
                done += batch.size();
                batch.clear();
            }
        }
    }

    private int stored(int axis) {
        return axis < 0 ? 1 : array.shape()[axis];
    }

    /** Reads some wavelengths of some of the chosen frames. */
    private List<FloatArray> block(int from, int length, List<Integer> wavelengths) {
        int[] start = new int[array.shape().length];
        int[] size = array.shape();
        if (axes.frame() >= 0) {
            start[axes.frame()] = frames.get(from);
            size[axes.frame()] = frames.get(from + length - 1) - frames.get(from) + 1;
        }
        int spanned = wavelengths.get(wavelengths.size() - 1) - wavelengths.get(0) + 1;
        if (axes.wavelength() >= 0) {
            start[axes.wavelength()] = wavelengths.get(0);
            size[axes.wavelength()] = spanned;
        }
        int[] order = Stream.concat(Stream.of(axes.frame(), axes.wavelength()), axes.inner().stream())
                .mapToInt(Integer::intValue)
                .filter(axis -> axis >= 0)
                .toArray();
        FloatArray stored = tolerant ? file.readAsItIs(array, start, size) : file.read(array, start, size);
        boolean inOrder = IntStream.range(0, order.length).allMatch(i -> order[i] == i);
        float[] values = (inOrder ? stored : stored.permute(order)).values();
        if (!inOrder && values.length == FloatArray.count(frameShape())) {
            return List.of(FloatArray.of(values, frameShape()));
        }
        FloatArray read =
                FloatArray.of(values, Tensors.batch(values.length / FloatArray.count(frameShape()), frameShape()));
        return frames.subList(from, from + length).stream()
                .flatMap(frame -> wavelengths.stream()
                        .map(wavelength ->
                                read.frame((frame - frames.get(from)) * spanned + wavelength - wavelengths.get(0))))
                .toList();
    }
}
