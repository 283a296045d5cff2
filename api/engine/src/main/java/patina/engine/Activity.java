package patina.engine;

import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Lets a long operator say how far it has come, to whoever follows the calling thread. */
public final class Activity {
    private static final ThreadLocal<DoubleConsumer> FOLLOWER = ThreadLocal.withInitial(() -> fraction -> {});

    private Activity() {}

    /** Reports that so many parts of one call are done. */
    public static void report(long done, long total) {
        FOLLOWER.get().accept((double) done / total);
    }

    /** Runs some work, and passes on what its operators report, as a fraction from 0 to 1 for each call. */
    public static <T> T follow(DoubleConsumer follower, Supplier<T> work) {
        DoubleConsumer outer = FOLLOWER.get();
        FOLLOWER.set(follower);
        try {
            return work.get();
        } finally {
            FOLLOWER.set(outer);
        }
    }
}
