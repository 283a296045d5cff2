package patina.viewer;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import patina.spi.FloatArray;

/** Long work on a thread of its own, which the page follows and may cancel. */
final class Job extends Notes {
    private final Thread thread;
    private volatile boolean cancelled;
    private volatile Status status = new Status("running", "Preparing", 0.0, "", null);
    private volatile int part;
    private volatile int parts = 1;

    /** How it stands: {@code running}, {@code done} with an outcome, {@code cancelled}, or {@code failed} with an error. */
    record Status(String state, String task, Double fraction, String error, @Nullable Record outcome) {}

    Job(Function<Job, Record> work) {
        thread = new Thread(
                () -> {
                    try {
                        Record outcome = work.apply(this);
                        status = new Status("done", "", 1.0, "", outcome);
                    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
                        // An interrupt can surface as any failure, such as a file that was closed.
                        status = new Status(
                                cancelled ? "cancelled" : "failed", "", 0.0, cancelled ? "" : Reply.message(e), null);
                    }
                },
                "patina-viewer-job");
    }

    Job start() {
        thread.start();
        return this;
    }

    Status status() {
        return status;
    }

    /** Says that the work is at one of so many like parts. */
    void begin(int number, int count) {
        part = number;
        parts = count;
        report(status.task, 0);
    }

    @Override
    public void progress(String task, long done, long total) {
        report(task, (double) done / total);
    }

    @Override
    public void iterate(int number, int limit, Supplier<FloatArray> images) {
        report(
                (parts > 1 ? "Image " + (part + 1) + " of " + parts + ", iteration " : "Iteration ") + number,
                (double) number / limit);
    }

    /** Stops the work, and waits until it has stopped. */
    void cancel() {
        cancelled = true;
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void report(String task, double fraction) {
        if (cancelled) {
            throw new CancellationException();
        }
        status = new Status("running", task, (part + fraction) / parts, "", null);
    }
}
