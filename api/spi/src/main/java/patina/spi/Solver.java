package patina.spi;

import ai.djl.ndarray.NDArray;
import org.osgi.annotation.versioning.ConsumerType;

/** Turns data into an image in the data's units: scaling the data by a positive number scales the image alike. */
@ConsumerType
public interface Solver {
    /** Reconstructs each frame of a batch by itself, and reports every iterate. What the listener throws ends the run. */
    NDArray reconstruct(NDArray data, Listener listener);

    /**
     * Returns a solver that may be quicker on frames which resemble some samples, with nearly the same images. Each image still depends on
     * its own frame and on the samples alone. The samples stay valid for as long as the solver does.
     */
    default Solver near(NDArray samples) {
        return this;
    }

    /** Follows a reconstruction. */
    @ConsumerType
    @FunctionalInterface
    interface Listener {
        /** Ignores every iterate. */
        Listener NONE = iterate -> {};

        /** Receives an iterate, whose arrays are valid only until the call returns. */
        void accept(Iterate iterate);
    }
}
