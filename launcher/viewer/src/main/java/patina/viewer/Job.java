package patina.viewer;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import patina.spi.FloatArray;
import patina.spi.Monitor;

/** Long work on a thread of its own, which the page follows and may cancel. */
final class Job implements Monitor {
    final int id;

    private final String kind;
    private final Thread thread;
    private volatile boolean cancelled;
    private volatile Status status;
    private volatile int part;
    private volatile int parts = 1;

    /**
     * How it stands.
     *
     * @param kind the route that started it
     * @param state {@code running}, {@code done}, {@code cancelled} or {@code failed}
     * @param text what it is doing, what came of it, or why it failed
     */
    record Status(int id, String kind, String state, String text, Double fraction) {}

    /** Takes work that returns a sentence on what came of it. */
    Job(int id, String kind, Function<Job, String> work) {
        this.id = id;
        this.kind = kind;
        status = new Status(id, kind, "running", "Preparing", 0.0);
        thread = new Thread(
                () -> {
                    try {
                        status = new Status(id, kind, "done", work.apply(this), 1.0);
                    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
                        // An interrupt can surface as any failure, such as a file that was closed.
                        status = cancelled
                                ? new Status(id, kind, "cancelled", "Cancelled.", 0.0)
                                : new Status(id, kind, "failed", Reply.message(e), 0.0);
                    }
                },
                "patina-viewer-job");
    }

    void start() {
        thread.start();
    }

    Status status() {
        return status;
    }

    /** Says that the work is at one of so many like parts. */
    void begin(int number, int count) {
        part = number;
        parts = count;
        report(status.text, 0);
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
        status = new Status(id, kind, "running", task, (part + fraction) / parts);
    }
}
