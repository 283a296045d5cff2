package patina.embed;

import org.osgi.annotation.versioning.ConsumerType;

/** Follows a reconstruction, on the thread that asked for it. */
@ConsumerType
@FunctionalInterface
public interface Progress {
    /** Is told of each iteration, counted from 1. Returning false cancels the reconstruction. */
    boolean proceed(int iteration, int limit);
}
