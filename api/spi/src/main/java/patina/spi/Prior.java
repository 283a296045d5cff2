package patina.spi;

import ai.djl.ndarray.NDArray;
import org.osgi.annotation.versioning.ConsumerType;

/** What images are like, as the proximal map of a penalty {@code R}. A fit applies it after each gradient step. */
@ConsumerType
public interface Prior {
    /**
     * Starts one solve. Arrays that the map keeps between its calls are made here, like the images, and the caller closes them
     * after the solve.
     *
     * @param images a batch of the shape that the map will get
     */
    Proximal start(NDArray images);

    /** The map for one solve. Its calls get slowly changing values, so it may start each from what the last one left. */
    @ConsumerType
    @FunctionalInterface
    interface Proximal {
        /**
         * Returns, for each frame, the image x that minimises {@code |x - values|^2 / (2 steps) + weight R(x)} and is not negative.
         *
         * @param values a batch of images with peaks of about 1
         * @param steps a step length for each pixel, as a batch of one
         * @param weights one for each frame, shaped to broadcast against the batch
         */
        NDArray apply(NDArray values, NDArray steps, NDArray weights);
    }
}
