package patina.spi;

import ai.djl.ndarray.NDArray;
import org.osgi.annotation.versioning.ConsumerType;

/** What training minimises. */
@ConsumerType
@FunctionalInterface
public interface Loss {
    /** Returns a scalar, in tensor operations, that says how far a batch of images is from the truth. */
    NDArray of(NDArray images);
}
