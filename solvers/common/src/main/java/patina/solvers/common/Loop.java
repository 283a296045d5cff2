package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.function.Consumer;
import patina.engine.Scope;

/** Repeats a {@link Step}. Call it inside a {@link Scope}, which frees what it returns. */
public interface Loop {
    /** Returns the most iterations that it takes. */
    int iterations();

    /** Returns the last state, and shows each state to the observer. */
    NDList run(NDList start, NDArray data, Consumer<NDList> observer);

    /** Adds the gradient of a loss on the last state to the parameters' sums. The start is taken as a constant. */
    void backpropagate(NDList start, NDArray data, Ending ending, NDList parameters, NDList sums);

    /** The loss on the last state. */
    @FunctionalInterface
    interface Ending {
        /** Returns the loss's gradient for each array of the state. */
        NDList cotangent(NDList state);
    }
}
