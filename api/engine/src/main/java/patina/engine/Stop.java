package patina.engine;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * Ends work early. The JVM must not exit under a native call, which can crash it, so a signal asks the work to stop and
 * waits until it has.
 */
public final class Stop {
    private static final long PATIENCE_IN_SECONDS = 60;

    private static final CountDownLatch REQUEST = new CountDownLatch(1);
    private static volatile CountDownLatch work = new CountDownLatch(0);

    private Stop() {}

    /** Throws a {@link CancellationException} if this thread is interrupted, or the JVM is waiting to exit. */
    public static void check() {
        if (REQUEST.getCount() == 0 || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The work was stopped.");
        }
    }

    /** Waits until {@link #check} would throw, for a program that serves until it is stopped. */
    public static void awaitRequest() {
        try {
            REQUEST.await();
        } catch (InterruptedException stopped) {
            // The interrupt has done its work, and would only disturb the clean-up.
        }
    }

    /** Runs a program's whole work. A signal meanwhile makes {@link #check} throw, and holds the JVM until it returns. */
    public static int guard(IntSupplier program) {
        CountDownLatch running = new CountDownLatch(1);
        work = running;
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            REQUEST.countDown();
            awaitWork();
        }));
        try {
            return program.getAsInt();
        } finally {
            running.countDown();
        }
    }

    /** Waits for the guarded work, if there is any. A shutdown hook calls this before it removes what the work uses. */
    public static void awaitWork() {
        try {
            if (!work.await(PATIENCE_IN_SECONDS, TimeUnit.SECONDS)) {
                System.err.println("patina: The work did not stop within a minute; exiting all the same.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
