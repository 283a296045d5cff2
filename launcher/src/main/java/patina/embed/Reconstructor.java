package patina.embed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import patina.host.AutoSolver;
import patina.host.Pipeline;
import patina.host.Plugins;
import patina.host.Selection;
import patina.host.Started;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Solver;

/** Reconstructs frames of one setup. Calls from several threads take turns; for parallel work, open one for each. */
public final class Reconstructor implements AutoCloseable {
    private final Patina patina;
    private final Setup setup;
    private final Selection selection;
    private final List<String> notes = new ArrayList<>();
    private @Nullable Pipeline pipeline;
    private boolean closed;

    Reconstructor(Patina patina, Setup setup, Selection selection) {
        this.patina = patina;
        this.setup = setup;
        this.selection = selection;
    }

    /** Reconstructs one frame of {@code [time, sensor axes]}, row-major. The data is not changed. */
    public Reconstruction reconstruct(float[] data) {
        return reconstruct(data, (iteration, limit) -> true);
    }

    /**
     * Reconstructs one frame, and reports each iteration.
     *
     * @throws CancellationException if the listener says so or the thread is interrupted; it can be used again
     */
    public Reconstruction reconstruct(float[] data, Progress progress) {
        FloatArray frame = FloatArray.of(data, setup.dataShape());
        if (!frame.isFinite()) {
            throw new InputException("The data holds NaN or infinity. Replace such values, by zero if need be.");
        }
        return patina.using(plugins -> solve(plugins, frame, iterate -> {
            if (Thread.currentThread().isInterrupted() || !progress.proceed(iterate.number(), iterate.limit())) {
                throw new CancellationException("The reconstruction was cancelled.");
            }
        }));
    }

    private synchronized Reconstruction solve(Plugins plugins, FloatArray frame, Solver.Listener listener) {
        if (closed) {
            throw new IllegalStateException("This reconstructor is closed.");
        }
        Pipeline.Outcome outcome;
        if (pipeline == null) {
            notes.clear();
            Started started = AutoSolver.start(plugins, setup, selection, frame, listener, notes::add);
            pipeline = started.pipeline();
            outcome = started.first();
        } else {
            outcome = pipeline.reconstruct(FloatArray.stack(List.of(frame)), listener);
        }
        return new Reconstruction(outcome.images().frame(0), outcome.residuals().get(0), pipeline.solverName(), notes);
    }

    synchronized void release() {
        if (pipeline != null) {
            pipeline.close();
            pipeline = null;
        }
    }

    /** Frees its native memory. */
    @Override
    public synchronized void close() {
        closed = true;
        release();
        patina.forget(this);
    }
}
