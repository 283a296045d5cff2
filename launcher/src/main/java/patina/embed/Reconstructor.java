package patina.embed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.engine.Stop;
import patina.host.AutoSolver;
import patina.host.FirstFrame;
import patina.host.Pipeline;
import patina.host.Plugins;
import patina.host.Selection;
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
    private final Consumer<String> told;
    private @Nullable Pipeline pipeline;
    private boolean closed;

    Reconstructor(Patina patina, Setup setup, Selection selection, Consumer<String> told) {
        this.told = told;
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
        return solve(List.of(frame), iterate -> {
                    if (!progress.proceed(iterate.number(), iterate.limit())) {
                        throw new CancellationException("The reconstruction was cancelled.");
                    }
                })
                .get(0);
    }

    /** Reconstructs frames together. A solver that is still to be chosen is chosen on the first of them. */
    List<Reconstruction> solve(List<FloatArray> frames, Solver.Listener listener) {
        return patina.using(plugins -> solve(plugins, frames, iterate -> {
            Stop.check();
            listener.accept(iterate);
        }));
    }

    private synchronized List<Reconstruction> solve(
            Plugins plugins, List<FloatArray> frames, Solver.Listener listener) {
        if (closed) {
            throw new IllegalStateException("This reconstructor is closed.");
        }
        List<Reconstruction> results = new ArrayList<>();
        if (pipeline == null) {
            notes.clear();
            FirstFrame first =
                    AutoSolver.start(plugins, setup, selection, frames.get(0), listener, told.andThen(notes::add));
            pipeline = first.pipeline();
            results.addAll(results(first.first(), pipeline));
        }
        if (results.size() < frames.size()) {
            results.addAll(results(
                    pipeline.reconstruct(FloatArray.stack(frames.subList(results.size(), frames.size())), listener),
                    pipeline));
        }
        return results;
    }

    private List<Reconstruction> results(Pipeline.Outcome outcome, Pipeline maker) {
        if (!outcome.images().isFinite()) {
            throw new IllegalStateException("The solver '" + maker.solverName()
                    + "' gave values that are not finite. Check its options, or choose another.");
        }
        return IntStream.range(0, outcome.residuals().size())
                .mapToObj(i -> new Reconstruction(
                        outcome.images().frame(i),
                        outcome.residuals().get(i),
                        new Reconstruction.Maker(maker.architecture(), maker.weightsSource(), maker.batchSize()),
                        notes))
                .toList();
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
