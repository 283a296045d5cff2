package patina.engine;

import java.util.function.Supplier;

/**
 * A few passes of libtorch over tensors of some size. Where those fit in a core's cache it takes one thread, since waking another and
 * fetching its half would take longer than the passes do.
 */
final class LightWork {
    static final long MOST_VALUES = 1 << 19;

    private LightWork() {}

    static <T> T value(long values, Supplier<T> work) {
        if (values > MOST_VALUES) {
            return work.get();
        }
        try {
            return Torch.withThreads(1, () -> {
                Torch.prepareThread();
                return work.get();
            });
        } finally {
            // DJL's own operations take whatever was last applied.
            Torch.prepareThread();
        }
    }

    static void run(long values, Runnable work) {
        value(values, () -> {
            work.run();
            return true;
        });
    }
}
