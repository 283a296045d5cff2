package patina.spi;

import ai.djl.ndarray.NDArray;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A forward model of a 2D image whose travel times can be changed, for a search of the medium. It ignores the setup's own maps, and all that the
 * host adds to a model.
 *
 * <p>Delays are added to the straight travel time, in pixels at the setup's speed. They are given as {@code [detector, row, column]} at
 * nodes that lie {@link #SPACING} pixels apart, from the first pixel to the last or beyond, and are read bilinearly between them.
 */
@ConsumerType
public interface DelayModel extends ForwardModel {
    /** The pixels from one node to the next. */
    int SPACING = 16;

    /** Returns the number of nodes along an axis of so many pixels. */
    static int nodes(int pixels) {
        return (pixels + SPACING - 1) / SPACING + 1;
    }

    /** Sets the delays for all further calls. They are 0 at first. */
    void setDelays(FloatArray delays);

    /** Promises that images are 0 wherever a mask is, and that the adjoint is not wanted there. A model may skip those pixels. */
    default void restrictTo(FloatArray mask) {}

    /** Returns the derivative of {@code data . apply(image)} in each delay, for a batch of one. */
    FloatArray slopes(NDArray image, NDArray data);
}
