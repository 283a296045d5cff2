package patina.spi;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A row-major array of floats on the Java heap. It shares its values with whoever made it; nothing is copied. */
public final class FloatArray {
    /** The most values that one array or one frame may hold: 2^28, which is 1 GiB. */
    public static final int MAX_VALUES = 1 << 28;

    private final float[] values;
    private final int[] shape;

    private FloatArray(float[] values, int[] shape) {
        this.values = values;
        this.shape = shape;
    }

    /** Wraps values, whose number must be the product of the shape. */
    public static FloatArray of(float[] values, int... shape) {
        if (count(shape) != values.length) {
            throw new InputException("%d values do not fill the shape %s.", values.length, describe(shape));
        }
        return new FloatArray(values, shape.clone());
    }

    /** Returns an array of zeros. */
    public static FloatArray zeros(int... shape) {
        return of(new float[count(shape)], shape);
    }

    /** Returns an array filled by row-major index, in rising order. */
    public static FloatArray generate(IntToDoubleFunction valueAt, int... shape) {
        FloatArray array = zeros(shape);
        for (int i = 0; i < array.values.length; i++) {
            array.values[i] = (float) valueAt.applyAsDouble(i);
        }
        return array;
    }

    /** Joins one or more arrays of equal shape along a new first axis. */
    public static FloatArray stack(List<FloatArray> frames) {
        int[] each = frames.get(0).shape;
        FloatArray stack = zeros(IntStream.concat(IntStream.of(frames.size()), Arrays.stream(each))
                .toArray());
        for (int i = 0; i < frames.size(); i++) {
            float[] frame = frames.get(i).values;
            if (!Arrays.equals(each, frames.get(i).shape)) {
                throw new InputException("Frames of %s and %s cannot be stacked.", describe(each), frames.get(i));
            }
            System.arraycopy(frame, 0, stack.values, i * frame.length, frame.length);
        }
        return stack;
    }

    /** Returns the number of values in a shape, or throws an {@link InputException} above {@link #MAX_VALUES}. */
    public static int count(int... shape) {
        double count = 1;
        for (int size : shape) {
            count *= size;
            if (size < 0 || count > MAX_VALUES) {
                throw new InputException(
                        "An array of %s is beyond the limit of %d values. Check the sizes, or split it into frames.",
                        describe(shape), MAX_VALUES);
            }
        }
        return (int) count;
    }

    /** Writes a shape as people read it, such as {@code 80 x 128}. */
    public static String describe(int... shape) {
        return shape.length == 0
                ? "1"
                : Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
    }

    /** Returns the values themselves, the last axis running fastest. */
    public float[] values() {
        return values;
    }

    /** Returns a copy of the sizes of the axes. */
    public int[] shape() {
        return shape.clone();
    }

    /** Returns the size of one axis. */
    public int size(int axis) {
        return shape[axis];
    }

    /** Returns the number of axes. */
    public int rank() {
        return shape.length;
    }

    /** Returns an array with values of its own. */
    public FloatArray copy() {
        return new FloatArray(values.clone(), shape);
    }

    /** Returns a copy of one slice along the first axis. */
    public FloatArray frame(int index) {
        int length = values.length / shape[0];
        return of(
                Arrays.copyOfRange(values, index * length, (index + 1) * length),
                Arrays.copyOfRange(shape, 1, shape.length));
    }

    /** Returns a copy whose axis {@code i} is this array's axis {@code order[i]}. */
    public FloatArray permute(int... order) {
        int[] sizes = Arrays.stream(order).map(axis -> shape[axis]).toArray();
        int[] strides = Arrays.stream(order)
                .map(axis -> count(Arrays.copyOfRange(shape, axis + 1, shape.length)))
                .toArray();
        if (IntStream.range(0, order.length).allMatch(axis -> order[axis] == axis)) {
            return of(values.clone(), sizes);
        }
        float[] result = new float[values.length];
        int last = sizes.length - 1;
        int[] index = new int[sizes.length];
        int source = 0;
        for (int row = 0; row < result.length; row += sizes[last]) {
            copyRow(source, strides[last], result, row, sizes[last]);
            for (int axis = last - 1; axis >= 0; axis--) {
                source += strides[axis];
                if (++index[axis] < sizes[axis]) {
                    break;
                }
                source -= strides[axis] * sizes[axis];
                index[axis] = 0;
            }
        }
        return of(result, sizes);
    }

    private void copyRow(int source, int stride, float[] into, int start, int length) {
        for (int i = 0; i < length; i++) {
            into[start + i] = values[source + i * stride];
        }
    }

    /** Returns a copy with the axes in reverse order, which converts between row-major and column-major. */
    public FloatArray transpose() {
        return permute(IntStream.range(0, rank()).map(axis -> rank() - 1 - axis).toArray());
    }

    /** Returns the least, the greatest and the mean value. */
    public DoubleSummaryStatistics statistics() {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).summaryStatistics();
    }

    /** Returns an array of NaN, which stands for a frame that is missing. */
    public static FloatArray missing(int... shape) {
        FloatArray array = zeros(shape);
        Arrays.fill(array.values, Float.NaN);
        return array;
    }

    /** Tells whether every value is NaN. */
    public boolean isMissing() {
        return values.length > 0 && IntStream.range(0, values.length).allMatch(i -> Float.isNaN(values[i]));
    }

    /** Tells whether every value is 0. */
    public boolean isZero() {
        return IntStream.range(0, values.length).allMatch(i -> values[i] == 0);
    }

    /** Tells whether no value is NaN or infinite. */
    public boolean isFinite() {
        for (float value : values) {
            if (!Float.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return describe(shape);
    }
}
