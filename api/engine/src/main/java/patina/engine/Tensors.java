package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** Conversions between tensors and Java arrays, and small reductions. */
public final class Tensors {
    private Tensors() {}

    /** Returns the engine's own script. */
    static Script script() {
        return Holder.SCRIPT;
    }

    /** Copies an array into a new tensor. */
    public static NDArray of(NDManager manager, FloatArray array) {
        NDArray tensor = manager.create(shape(array.shape()));
        // libtorch owns this memory. A tensor made from a Java buffer would die with the buffer, under its views.
        if (manager.getDevice().isGpu()) {
            tensor.set(array.values());
        } else if (array.values().length > 0) {
            buffer(tensor).put(array.values());
        }
        return tensor;
    }

    /** Copies frames of equal shape into a new batch. */
    public static NDArray stack(NDManager manager, List<FloatArray> frames) {
        if (manager.getDevice().isGpu()) {
            return of(manager, FloatArray.stack(frames));
        }
        NDArray tensor = manager.create(shape(batch(frames.size(), frames.get(0).shape())));
        FloatBuffer memory = buffer(tensor);
        int length = frames.get(0).values().length;
        Parallel.forEach(
                frames.size(), i -> memory.put(i * length, frames.get(i).values(), 0, length));
        return tensor;
    }

    /** Copies a float32 tensor to the Java heap. */
    public static FloatArray toArray(NDArray tensor) {
        FloatArray array = FloatArray.zeros(sizes(tensor));
        Scope.run(() -> buffer(script().tensor("on_host", tensor)).get(array.values()));
        return array;
    }

    /** Returns the memory of a contiguous float32 tensor on the CPU. It is valid while the tensor is open. */
    public static FloatBuffer buffer(NDArray tensor) {
        return tensor.toByteBuffer(true).order(ByteOrder.nativeOrder()).asFloatBuffer();
    }

    /** Returns a table, filled by index, that lives as long as its manager. */
    public static NDArray table(NDManager manager, IntToDoubleFunction valueAt, int... shape) {
        return Scope.constant(manager, () -> of(manager, FloatArray.generate(valueAt, shape)));
    }

    /** Returns standard normal numbers that depend on the seed alone. */
    public static NDArray random(NDManager manager, long seed, int... shape) {
        SplittableRandom random = new SplittableRandom(seed);
        return of(manager, FloatArray.generate(i -> random.nextGaussian(), shape));
    }

    /** Runs Java code on each frame of a batch, several frames at a time. */
    public static NDArray mapFrames(NDArray batch, int[] resultShape, BiConsumer<float[], float[]> frameToResult) {
        int frames = (int) batch.size(0);
        int inputs = FloatArray.count(sizes(batch)) / frames;
        int outputs = FloatArray.count(resultShape);
        int all = FloatArray.count(frames, outputs);
        NDArray mapped = batch.getManager().create(shape(batch(frames, resultShape)));
        Scope.run(() -> {
            // A volume's frames are too large to be copied as a whole batch.
            FloatBuffer from = buffer(script().tensor("on_host", batch));
            FloatBuffer to = mapped.getDevice().isGpu() ? FloatBuffer.allocate(all) : buffer(mapped);
            Parallel.forEach(frames, frame -> {
                float[] input = new float[inputs];
                float[] result = new float[outputs];
                from.get(frame * inputs, input);
                frameToResult.accept(input, result);
                to.put(frame * outputs, result);
            });
            if (mapped.getDevice().isGpu()) {
                mapped.set(to.array());
            }
        });
        return mapped;
    }

    /** Returns the sum of the products of two tensors' elements, in double precision. */
    public static double dot(NDArray a, NDArray b) {
        return LightWork.value(
                a.size(), () -> Scope.value(() -> script().tensor("dot", a, b).getDouble()));
    }

    /** Returns the value of a scalar of either floating-point type. */
    public static double value(NDArray scalar) {
        return scalar.getDataType() == DataType.FLOAT64 ? scalar.getDouble() : scalar.getFloat();
    }

    /** Returns the Euclidean norm of all elements. */
    public static double norm(NDArray tensor) {
        return Math.sqrt(dot(tensor, tensor));
    }

    /** Returns the largest magnitude in each frame, shaped to broadcast against the batch. */
    public static NDArray peaks(NDArray batch) {
        return script().tensor("peaks", batch);
    }

    /** Returns the Euclidean norm of each frame, shaped to broadcast against the batch. It records gradients. */
    public static NDArray norms(NDArray batch) {
        return LightWork.value(batch.size(), () -> script().tensor("norms", batch));
    }

    /** Shapes one value for each frame to broadcast against a batch. A volume has more axes than the data of a bowl. */
    public static NDArray forEachFrame(NDArray values, NDArray batch) {
        int[] shape = sizes(batch);
        Arrays.fill(shape, 1, shape.length, 1);
        return values.reshape(shape(shape));
    }

    /** Returns the same values, cut off from the graph that made them. */
    public static NDArray detach(NDArray tensor) {
        return script().tensor("detach", tensor);
    }

    /** Overwrites a tensor in place, keeping its memory layout. */
    public static void assign(NDArray target, NDArray source) {
        script().run("assign", target, source);
    }

    /** Returns the sizes of a tensor's axes. */
    public static int[] sizes(NDArray tensor) {
        return Arrays.stream(tensor.getShape().getShape())
                .mapToInt(Math::toIntExact)
                .toArray();
    }

    /** Returns the shape of a batch of frames. */
    public static int[] batch(int frames, int... frameShape) {
        return IntStream.concat(IntStream.of(frames), Arrays.stream(frameShape)).toArray();
    }

    /** Returns sizes as DJL's shape. */
    public static Shape shape(int... sizes) {
        return new Shape(Arrays.stream(sizes).asLongStream().toArray());
    }

    private static final class Holder {
        static final Script SCRIPT = Script.load(Tensors.class, "engine.torchscript");
    }
}
