package patina.spi;

import java.util.function.Supplier;
import org.osgi.annotation.versioning.ConsumerType;

/** Follows long work, on the thread that asked for it. What a method throws ends the work. */
@ConsumerType
public interface Monitor {
    /** Ignores everything. */
    Monitor NONE = new Monitor() {};

    /** Tells whether a note says that a result may be wrong. Such notes begin with "Warning", and outputs record them. */
    static boolean isWarning(String note) {
        return note.startsWith("Warning");
    }

    /** Is told what was found or chosen, and of warnings. */
    default void note(String message) {}

    /** Is told what every run says, such as its setup and its solver. By default that is a note like any other. */
    default void routine(String message) {
        note(message);
    }

    /** Is told what only a close look needs, such as what was tried and rejected. By default that is routine. */
    default void detail(String message) {
        routine(message);
    }

    /** Is told how far a task has come, from 0 until {@code done} equals {@code total}. */
    default void progress(String task, long done, long total) {}

    /** Is told of each iterate of a solver, counted from 1. The images, frames first, can be had until the call returns. */
    default void iterate(int number, int limit, Supplier<FloatArray> images) {}
}
