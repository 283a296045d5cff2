package patina.scan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.io.StoredArray;

/**
 * The chosen frames of a stored array, whatever the order of its axes, in memory that does not grow with their number.
 * They count from 0 with the wavelengths running fastest.
 */
public final class Frames {
    /** Frames are read this many values at a time, since in some layouts each read passes over the whole file. */
    private static final int BLOCK_VALUES = 1 << 19;

    private final InputFile file;
    private final StoredArray array;
    private final ArrayAxes axes;
    private final List<Integer> frames;
    private final List<Integer> wavelengths;

    Frames(InputFile file, StoredArray array, ArrayAxes given, ScanOptions options) {
        this.file = file;
        this.array = array;
        // A lone leading axis holds wavelengths if the user picks among those.
        boolean renamed = given.wavelength() < 0 && options.has(Field.WAVELENGTHS) && !options.has(Field.FRAMES);
        axes = renamed ? new ArrayAxes(-1, given.frame(), given.inner()) : given;
        FloatArray.count(frameShape());
        frames = options.get(Field.FRAMES).orElse(Range.ALL).among(stored(axes.frame()), Field.FRAMES);
        wavelengths =
                options.get(Field.WAVELENGTHS).orElse(Range.ALL).among(stored(axes.wavelength()), Field.WAVELENGTHS);
    }

    /** Returns the images or volumes of an array that has its frames first. */
    public static Frames ofImages(InputFile file, StoredArray array, int dimensions, ScanOptions options) {
        List<Integer> stored = IntStream.range(0, array.shape().length).boxed().toList();
        return new Frames(file, array, ArrayAxes.inOrder(stored, dimensions, file, array), options);
    }

    /** Returns all the array's frames, whichever were chosen. */
    Frames all() {
        return new Frames(file, array, axes, ScanOptions.none());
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
    int pulse(int index) {
        return frames.get(index / wavelengths.size()) * stored(axes.wavelength())
                + wavelengths.get(index % wavelengths.size());
    }

    FloatArray get(int index) {
        return block(index / wavelengths.size(), 1).get(index % wavelengths.size());
    }

    /** Takes some frames, of which the first has the given index. */
    @FunctionalInterface
    public interface BatchAction {
        void accept(int first, List<FloatArray> batch) throws IOException;
    }

    /** Hands over the frames in order, in lists of at most {@code size}. */
    public void forEachBatch(int size, BatchAction action) throws IOException {
        int perBlock = Math.max(1, BLOCK_VALUES / FloatArray.count(frameShape()) / wavelengths.size());
        // Where frames are not the outer axis, a read costs as much for a whole batch as for one.
        perBlock = axes.frame() > 0 ? Math.max(perBlock, size / wavelengths.size()) : perBlock;
        List<FloatArray> waiting = new ArrayList<>();
        int done = 0;
        for (int from = 0; from < frames.size(); from += perBlock) {
            waiting.addAll(block(from, Math.min(perBlock, frames.size() - from)));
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

    /** Reads every chosen wavelength of some of the chosen frames. */
    private List<FloatArray> block(int from, int length) {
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
        FloatArray stored = file.read(array, start, size);
        float[] values = (IntStream.range(0, order.length).allMatch(i -> order[i] == i)
                        ? stored
                        : stored.permute(order))
                .values();
        FloatArray read =
                FloatArray.of(values, Tensors.batch(values.length / FloatArray.count(frameShape()), frameShape()));
        return frames.subList(from, from + length).stream()
                .flatMap(frame -> wavelengths.stream()
                        .map(wavelength ->
                                read.frame((frame - frames.get(from)) * spanned + wavelength - wavelengths.get(0))))
                .toList();
    }
}
