package patina.embed;

import org.osgi.annotation.versioning.ConsumerType;

/** Follows a reconstruction, on the thread that asked for it. */
@ConsumerType
@FunctionalInterface
public interface Progress {
    /**
     * Is told of each iteration, counted from 1. The count starts again for each solver that is tried on the first frame.
     * Returning false cancels the reconstruction.
     */
    boolean proceed(int iteration, int limit);
}
