package patina.spi;

import ai.djl.ndarray.NDArray;
import org.osgi.annotation.versioning.ConsumerType;

/** What forward models and inverses share: a linear map on a batch, with its exact transpose. */
@ConsumerType
public interface LinearOperator {
    /** Applies the map to each frame of a batch. */
    NDArray apply(NDArray input);

    /** Applies the transpose, so that the plain sums {@code apply(x) . y} and {@code x . adjoint(y)} are equal. */
    NDArray adjoint(NDArray output);

    /**
     * Tells whether {@link #apply} is written in tensor operations that record gradients. If not, the host takes its
     * gradient from {@link #adjoint}.
     */
    default boolean recordsGradients() {
        return false;
    }
}
