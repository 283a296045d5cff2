package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.pytorch.jni.JniUtils;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import patina.spi.LinearOperator;
import patina.spi.Parameter;

/**
 * Records tensor operations on the calling thread, and gives their vector-Jacobian products.
 *
 * <p>DJL has no custom gradient function. So an operator that records no gradients ends one graph and starts another,
 * and the tape joins the two with the operator's adjoint. Arrays made while it is open are freed when it closes.
 */
public final class Tape implements AutoCloseable {
    private static final ThreadLocal<@Nullable Tape> CURRENT = new ThreadLocal<>();

    private final @Nullable Tape outer = CURRENT.get();
    private final NDScope scope = BufferKeeper.newScope();
    private final List<ByteBuffer> buffers = new ArrayList<>();
    private final NDManager kept;
    private final List<Joint> joints = new ArrayList<>();

    private record Joint(LinearOperator operator, NDArray input, NDArray output) {}

    private Tape(NDManager parent) {
        Torch.prepareThread();
        kept = parent.newSubManager();
        CURRENT.set(this);
        JniUtils.setGradMode(true);
    }

    /** Starts recording. Tapes nest, and must be closed in the reverse order. */
    public static Tape open(NDManager manager) {
        return new Tape(manager);
    }

    /** Applies an operator so that the open tape, if any, can take gradients through it. */
    public static NDArray apply(LinearOperator operator, NDArray input) {
        Tape tape = CURRENT.get();
        if (tape == null || operator.recordsGradients() || !isRecorded(input)) {
            return operator.apply(input);
        }
        return Scope.array(input, () -> {
            NDArray output = Scope.constant(tape.kept, () -> operator.apply(Tensors.detach(input)));
            output.setRequiresGradient(true);
            tape.joints.add(new Joint(operator, Scope.constant(tape.kept, () -> input), output));
            return output;
        });
    }

    /** Tells whether a tensor is part of a graph. DJL's {@code hasGradient} says so only of the graph's leaves. */
    private static boolean isRecorded(NDArray tensor) {
        return Tensors.script().test("requires_grad", tensor);
    }

    /** Keeps memory that the graph may point into alive while the open tape, if any, is. */
    static void keep(ByteBuffer buffer) {
        Tape tape = CURRENT.get();
        if (tape != null) {
            tape.buffers.add(buffer);
        }
    }

    /** Returns the same values as leaves of a new graph. */
    public NDList watch(NDList values) {
        NDList leaves = new NDList(values.stream().map(Tensors::detach).toList());
        leaves.forEach(leaf -> leaf.setRequiresGradient(true));
        return leaves;
    }

    /** Adds the gradient of {@code sum(outputs * cotangents)} for each leaf to its sum. It may be called again. */
    public void addGradients(NDList outputs, NDList cotangents, NDList leaves, NDList sums) {
        Scope.run(() -> {
            NDList ends = new NDList(joints.stream().map(Joint::output).toList());
            NDList atEnds = zerosLike(ends);
            NDList allLeaves = new NDList(leaves).addAll(ends);
            NDList allSums = new NDList(sums).addAll(atEnds);
            Tensors.script().run("add_gradients", outputs, cotangents, allLeaves, allSums);
            // Latest first: by then everything that used a joint's output has added its share.
            for (int i = joints.size() - 1; i >= 0; i--) {
                Joint joint = joints.get(i);
                NDList carried = new NDList(joint.operator().adjoint(atEnds.get(i)));
                Tensors.script().run("add_gradients", new NDList(joint.input()), carried, allLeaves, allSums);
            }
        });
    }

    /** Returns zeros in the shape of each parameter, to add gradients to. */
    public static NDList zeroGradients(List<Parameter> parameters) {
        return new NDList(parameters.stream()
                .map(parameter -> parameter.array().zerosLike())
                .toList());
    }

    /** Returns zeros in the shape of each array. */
    public static NDList zerosLike(NDList arrays) {
        return new NDList(arrays.stream().map(NDArray::zerosLike).toList());
    }

    @Override
    public void close() {
        CURRENT.set(outer);
        JniUtils.setGradMode(outer != null);
        scope.close();
        kept.close();
        buffers.clear();
    }
}
