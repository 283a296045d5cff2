package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;

/** One iteration of a scheme. Its temporary arrays are freed for it. */
@FunctionalInterface
public interface Step {
    /** Returns the state after iteration {@code k}, counted from 0. The first array of a state is the image. */
    NDList apply(int k, NDList state, NDArray data);
}
