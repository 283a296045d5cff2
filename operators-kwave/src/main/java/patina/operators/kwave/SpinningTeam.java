package patina.operators.kwave;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import patina.engine.Parallel;
import patina.engine.Torch;

/**
 * Threads that stay awake for a whole simulation, to share many short loops. Waking a sleeping thread takes about as long
 * as a step on a small grid, so these spin while they wait. The leader does whatever no helper takes.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding only spares a shared core; no result depends on it.
final class SpinningTeam {
    private final int size;
    private volatile Loop loop = new Loop(0, index -> {});
    private volatile boolean dismissed;

    private SpinningTeam(int size) {
        this.size = size;
    }

    /** Runs the leader's work with a crew of this size, the leader included. */
    static void run(int size, Consumer<SpinningTeam> leader) {
        run(size, 1, leader);
    }

    /** The same, with so many of libtorch's threads for each member. */
    static void run(int size, int threadsEach, Consumer<SpinningTeam> leader) {
        SpinningTeam crew = new SpinningTeam(size);
        Parallel.forEach(
                size,
                member -> Torch.withThreads(threadsEach, () -> crew.join(member == 0 ? leader : SpinningTeam::help)));
    }

    private SpinningTeam join(Consumer<SpinningTeam> part) {
        try {
            part.accept(this);
            return this;
        } finally {
            dismissed = true;
        }
    }

    int size() {
        return size;
    }

    /** Runs the body for each index below {@link #size}, and waits for all. Only the leader calls it. */
    void forEach(IntConsumer body) {
        Loop current = new Loop(size, body);
        loop = current;
        current.work();
        // A helper that fails dismisses the crew; its exception is thrown when the leader has finished.
        while (current.unfinished.get() > 0 && !dismissed) {
            Thread.yield();
        }
    }

    private void help() {
        while (!dismissed) {
            loop.work();
            Thread.yield();
        }
    }

    private static final class Loop {
        private final IntConsumer body;
        private final AtomicInteger untaken;
        private final AtomicInteger unfinished;

        Loop(int count, IntConsumer body) {
            this.body = body;
            untaken = new AtomicInteger(count);
            unfinished = new AtomicInteger(count);
        }

        void work() {
            while (untaken.get() > 0) {
                int index = untaken.decrementAndGet();
                if (index >= 0) {
                    body.accept(index);
                    unfinished.decrementAndGet();
                }
            }
        }
    }
}
