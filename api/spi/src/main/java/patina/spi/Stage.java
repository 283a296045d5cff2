package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Makes one {@link Series} of another, a pulse at a time. Pulses are asked for in any order, and each must come out the same
 * whichever came before. A pulse that is missing stays missing, and a stage drops one by returning {@link FloatArray#missing}.
 */
@ConsumerType
public interface Stage {
    /** Returns a pulse's new values, of the same shape. The stage always gets the same input, and may keep what it learned of it. */
    FloatArray apply(Series input, int frame, int wavelength);

    /** Returns over how many neighbouring frames it reads the same values again, so that the host keeps them at hand. */
    default int window() {
        return 1;
    }

    /** Returns how many frames make one of its own. Its frame k then stands for the input's from k times that on. */
    default int merged() {
        return 1;
    }
}
