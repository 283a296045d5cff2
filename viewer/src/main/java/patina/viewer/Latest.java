package patina.viewer;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Runs one piece of work at a time, and lets only the newest request wait for its turn. */
final class Latest {
    private long newest;
    private boolean busy;

    /** Throws a {@link CancellationException}, without having started, as soon as a later call arrives. */
    <T> T run(Supplier<T> work) {
        enter();
        try {
            return work.get();
        } finally {
            leave();
        }
    }

    private synchronized void enter() {
        long ticket = ++newest;
        notifyAll();
        try {
            while (busy && ticket == newest) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The viewer is closing.");
        }
        if (ticket != newest) {
            throw new CancellationException("A later request took its place.");
        }
        busy = true;
    }

    private synchronized void leave() {
        busy = false;
        notifyAll();
    }
}
