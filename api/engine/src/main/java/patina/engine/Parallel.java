package patina.engine;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Spreads a loop over {@link Torch#threads()} threads. Tensor operations inside it use one thread each. */
public final class Parallel {
    private static final ExecutorService POOL = Executors.newCachedThreadPool(Worker::new);

    private Parallel() {}

    /** Runs the body for each index below {@code count}, waits for all, and throws what one of them threw. */
    public static void forEach(int count, IntConsumer body) {
        int workers = Math.min(count, freeThreads());
        if (workers <= 1) {
            for (int i = 0; i < count; i++) {
                Stop.check();
                body.accept(i);
            }
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Thread caller = Thread.currentThread();
        Runnable work = () -> {
            for (int i = next.getAndIncrement(); i < count && !caller.isInterrupted(); i = next.getAndIncrement()) {
                Stop.check();
                body.accept(i);
            }
        };
        try {
            CompletableFuture.allOf(IntStream.range(0, workers)
                            .mapToObj(worker -> CompletableFuture.runAsync(work, POOL))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        Stop.check();
    }

    /** Returns how many threads a loop would get here: one, inside another loop that was spread. */
    public static int freeThreads() {
        return isWorker() ? 1 : Torch.threads();
    }

    static boolean isWorker() {
        return Thread.currentThread() instanceof Worker;
    }

    private static final class Worker extends Thread {
        Worker(Runnable work) {
            super(work, "patina-worker");
            setDaemon(true);
        }
    }
}
