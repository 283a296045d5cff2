package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import patina.spi.Setup;

/** The stages that fast operators are made of. Axes count from the end, so any batch axes pass through. */
public final class Maps {
    private Maps() {}

    /** Multiplies by a table that broadcasts against the input. */
    public static LinearMap scale(NDArray table) {
        return symmetric(x -> x.mul(table));
    }

    /** Multiplies the last axis by a matrix of {@code [inputs, outputs]}. */
    public static LinearMap matrix(NDArray matrix) {
        NDArray transposed = Scope.constant(matrix.getManager(), matrix::transpose);
        return LinearMap.ofTensors(x -> x.matMul(matrix), y -> y.matMul(transposed));
    }

    /** Pads an axis with zeros at its end, or cuts it. */
    public static LinearMap resize(int axis, int from, int to) {
        return LinearMap.ofTensors(x -> Tensors.script().tensor("resize", x, axis, to), y -> Tensors.script()
                .tensor("resize", y, axis, from));
    }

    /** Shifts an axis round. */
    public static LinearMap roll(int axis, int shift) {
        return LinearMap.ofTensors(x -> Tensors.script().tensor("roll", x, shift, axis), y -> Tensors.script()
                .tensor("roll", y, -shift, axis));
    }

    /** Changes the shape of each frame of a batch. */
    public static LinearMap reshape(int[] from, int[] to) {
        Shape before = Tensors.shape(Tensors.batch(-1, from));
        Shape after = Tensors.shape(Tensors.batch(-1, to));
        return LinearMap.ofTensors(x -> x.reshape(after), y -> y.reshape(before));
    }

    /** Applies a map of the last axis to another axis. */
    public static LinearMap along(int axis, LinearMap map) {
        return swap(axis).then(map).then(swap(axis));
    }

    /** Swaps an axis with the last one. */
    public static LinearMap swap(int axis) {
        return symmetric(x -> {
            int rank = x.getShape().dimension();
            return x.swapAxes(rank + axis, rank - 1);
        });
    }

    /** Sums {@code x[n] cos(2 pi j n / period)} over the last axis. Both sizes are at most {@code period / 2 + 1}. */
    public static LinearMap cosine(int from, int period, int to) {
        return harmonic(from, period, to, false);
    }

    /** Sums {@code x[n] sin(2 pi j n / period)} over the last axis. Both sizes are at most {@code period / 2 + 1}. */
    public static LinearMap sine(int from, int period, int to) {
        return harmonic(from, period, to, true);
    }

    /** Sums {@code x[n] (cos + sin)(2 pi j n / N)} over the last axis. Applied twice, it multiplies by N. */
    public static LinearMap hartley() {
        return symmetric(x -> Tensors.script().tensor("hartley", x));
    }

    /** Filters the time axis of {@code [batch, time, sensor axes]} with zero phase, by a gain at each frequency in Hz. */
    public static LinearMap filter(NDManager manager, Setup setup, DoubleUnaryOperator gain) {
        return Filters.complex(manager, setup, gain, frequency -> 0);
    }

    /** Returns the least even size from {@code least} on that has no prime factor above 7, as FFTs like. */
    public static int fastSize(double least) {
        for (int size = 2 * Math.max(1, (int) Math.ceil(least / 2)); ; size += 2) {
            int rest = size;
            for (int prime : new int[] {2, 3, 5, 7}) {
                while (rest % prime == 0) {
                    rest /= prime;
                }
            }
            if (rest == 1) {
                return size;
            }
        }
    }

    private static LinearMap harmonic(int from, int period, int to, boolean sine) {
        return LinearMap.ofTensors(x -> Tensors.script().tensor("harmonic", x, period, to, sine), y -> Tensors.script()
                .tensor("harmonic", y, period, from, sine));
    }

    private static LinearMap symmetric(UnaryOperator<NDArray> map) {
        return LinearMap.ofTensors(map, map);
    }
}
