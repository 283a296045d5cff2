package patina.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

/** Streams the frames of a stored array, whatever the order of its axes, in memory that does not grow with their number. */
final class Frames {
    /** Frames are read this many values at a time, since in some layouts each read passes over the whole file. */
    private static final int BLOCK_VALUES = 1 << 19;

    private final InputFile file;
    private final StoredArray array;
    private final int[] axes;
    private final int leading;
    private final int[] first;
    private final int[] count;

    /** Takes an array whose {@code axes}, in order, are any leading ones and then the {@code frameRank} of a frame. */
    Frames(InputFile file, StoredArray array, List<Integer> axes, int frameRank, Arguments arguments) {
        this.file = file;
        this.array = array;
        this.axes = axes.stream().mapToInt(Integer::intValue).toArray();
        leading = axes.size() - frameRank;
        if (leading < 0 || leading > 2 || Arrays.stream(array.shape()).anyMatch(size -> size == 0)) {
            throw new InputException(
                    "%s is %s, but a frame has %d axes, which frames and wavelengths may precede. Give another array, or another --sensor.",
                    file.path, FloatArray.describe(array.shape()), frameRank);
        }
        first = new int[axes.size()];
        count = Arrays.stream(this.axes).map(axis -> array.shape()[axis]).toArray();
        FloatArray.count(frameShape());
        select(0, Flag.FRAMES, arguments);
        // A file that leaves out the axis of frames has its wavelengths first.
        select(leading == 1 && !arguments.has(Flag.FRAMES) ? 0 : 1, Flag.WAVELENGTHS, arguments);
    }

    private void select(int axis, Flag flag, Arguments arguments) {
        arguments.text(flag).ifPresent(text -> {
            int available = axis < leading ? count[axis] : 1;
            Matcher range = Pattern.compile("(\\d{1,9})(?::(\\d{1,9})?)?").matcher(text);
            if (!range.matches()) {
                throw Arguments.malformed(flag, text);
            }
            int from = Integer.parseInt(range.group(1));
            int to = range.group(2) != null
                    ? Integer.parseInt(range.group(2))
                    : text.endsWith(":") ? available - 1 : from;
            if (from > to || to >= available) {
                throw new InputException(
                        "%s %s is out of range; %s has numbers 0 to %d.", flag, text, file.path, available - 1);
            }
            if (axis < leading) {
                first[axis] = from;
                count[axis] = to - from + 1;
            }
        });
    }

    int[] frameShape() {
        return Arrays.copyOfRange(count, leading, count.length);
    }

    /** Returns the sizes of the leading axes. */
    int[] stack() {
        return Arrays.copyOf(count, leading);
    }

    int size() {
        return FloatArray.count(stack());
    }

    FloatArray first() {
        return block(0, 1).get(0);
    }

    @FunctionalInterface
    interface BatchAction {
        void accept(List<FloatArray> batch) throws IOException;
    }

    /** Hands over the frames that follow the first {@code skipped} in order, in lists of at most {@code size}. */
    void forEachBatch(int skipped, int size, BatchAction action) throws IOException {
        int outer = leading == 0 ? 1 : count[0];
        int perBlock = Math.max(1, BLOCK_VALUES / FloatArray.count(frameShape()) / (size() / outer) / size) * size;
        for (int from = 0; from < outer; from += perBlock) {
            List<FloatArray> frames = block(from, Math.min(perBlock, outer - from));
            for (int i = from == 0 ? skipped : 0; i < frames.size(); i += size) {
                action.accept(frames.subList(i, Math.min(frames.size(), i + size)));
            }
        }
    }

    /** Reads a stretch of the first leading axis. */
    private List<FloatArray> block(int from, int length) {
        int[] start = new int[axes.length];
        int[] size = new int[axes.length];
        for (int i = 0; i < axes.length; i++) {
            boolean streamed = i == 0 && leading > 0;
            start[axes[i]] = first[i] + (streamed ? from : 0);
            size[axes[i]] = streamed ? length : count[i];
        }
        float[] values = file.read(array, start, size).permute(axes).values();
        FloatArray frames =
                FloatArray.of(values, Tensors.batch(values.length / FloatArray.count(frameShape()), frameShape()));
        return IntStream.range(0, frames.size(0)).mapToObj(frames::frame).toList();
    }
}
