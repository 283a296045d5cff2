package patina.viewer;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one piece of work at a time, and lets only the newest request wait for its turn. Short work may finish, so that a
 * drag shows images; long work is interrupted.
 */
final class Latest {
    private final Duration patience;
    private long newest;
    private @Nullable Thread busy;
    private long started;
    private boolean interrupted;

    /** Work that has taken this long gives way to the next request. */
    Latest(Duration patience) {
        this.patience = patience;
    }

    /**
     * Throws a {@link CancellationException} if a later call takes its place, or it is cancelled.
     *
     * @param repair what to do before the next work starts, if this work was interrupted
     */
    <T> T run(Supplier<T> work, Runnable repair) {
        enter();
        try {
            return work.get();
        } catch (RuntimeException e) {
            // An interrupt can surface as any failure, such as a file that was closed.
            throw wasInterrupted() ? new CancellationException("A later request took its place.") : e;
        } finally {
            leave(repair);
        }
    }

    /** Stops the work in progress, and drops the request that waits. */
    synchronized void cancel() {
        newest++;
        interrupt();
        notifyAll();
    }

    private synchronized boolean wasInterrupted() {
        return interrupted;
    }

    private synchronized void interrupt() {
        if (busy != null && !interrupted) {
            interrupted = true;
            busy.interrupt();
        }
    }

    private synchronized void enter() {
        long ticket = ++newest;
        notifyAll();
        try {
            while (busy != null && ticket == newest) {
                long left = patience.minusNanos(System.nanoTime() - started).toMillis();
                if (left <= 0) {
                    interrupt();
                }
                wait(Math.max(0, left));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The viewer is closing.");
        }
        if (ticket != newest) {
            throw new CancellationException("A later request took its place.");
        }
        busy = Thread.currentThread();
        started = System.nanoTime();
        interrupted = false;
    }

    private synchronized void leave(Runnable repair) {
        busy = null;
        notifyAll();
        if (interrupted) {
            // The thread goes on to answer over a channel, which the interrupt would close.
            Thread.interrupted();
            repair.run();
        }
    }
}
