package patina.embed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.engine.Stop;
import patina.host.AutoSolver;
import patina.host.FirstFrame;
import patina.host.LastCheck;
import patina.host.Pipeline;
import patina.host.Plugins;
import patina.scan.OutputFile;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Solver;

/** Reconstructs frames of one setup. Calls from several threads take turns; for parallel work, open one for each. */
public final class Reconstructor implements AutoCloseable {
    private final Patina patina;
    private final Setup setup;
    private final Choice choice;
    private final boolean spectral;
    private final List<String> notes = new ArrayList<>();
    private final Consumer<String> told;
    private final Runnable release = this::release;
    private @Nullable Pipeline pipeline;
    private boolean closed;

    Reconstructor(Patina patina, Setup setup, Choice choice, boolean spectral, Consumer<String> told) {
        this.spectral = spectral;
        this.told = told;
        this.patina = patina;
        this.setup = setup;
        this.choice = choice;
        patina.remember(release);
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
        return solve(List.of(frame(data)), 1, iterate -> {
                    if (!progress.proceed(iterate.number(), iterate.limit())) {
                        throw new CancellationException("The reconstruction was cancelled.");
                    }
                })
                .get(0);
    }

    /**
     * Returns the image of one frame without its residual, which costs {@code direct} more than the image does. With a named
     * solver, the forward model is then not even built.
     */
    public float[] image(float[] data) {
        return solve(List.of(frame(data)), 0, Solver.Listener.NONE).get(0).image();
    }

    private FloatArray frame(float[] data) {
        FloatArray frame = FloatArray.of(data, setup.dataShape());
        if (!frame.isFinite()) {
            throw new InputException("The data holds NaN or infinity. Replace such values, by zero if need be.");
        }
        return frame;
    }

    /**
     * Reconstructs frames together. The first few are judged, and the others' residual is NaN. A solver that is still to be
     * chosen is chosen on the first.
     */
    List<Reconstruction> solve(List<FloatArray> frames, int judged, Solver.Listener listener) {
        return choice.run(() -> patina.using(plugins -> solve(plugins, frames, judged, iterate -> {
            Stop.check();
            listener.accept(iterate);
        })));
    }

    private synchronized List<Reconstruction> solve(
            Plugins plugins, List<FloatArray> frames, int judged, Solver.Listener listener) {
        if (closed) {
            throw new IllegalStateException("This reconstructor is closed.");
        }
        List<Reconstruction> results = new ArrayList<>();
        if (pipeline == null) {
            notes.clear();
            Consumer<String> noted = told.andThen(notes::add);
            if (choice.selection().namesSolver()) {
                pipeline = Pipeline.open(plugins, setup, choice.selection(), noted);
                if (spectral) {
                    pipeline.doubtAboutRatios()
                            .ifPresent(reason -> noted.accept("Warning: " + reason + ". For sO2, take tv or direct."));
                }
            } else {
                FirstFrame first =
                        AutoSolver.start(plugins, setup, choice.selection(), frames.get(0), spectral, listener, noted);
                pipeline = first.pipeline();
                results.addAll(results(plugins, frames, first.first(), pipeline));
            }
        }
        int done = results.size();
        if (done < frames.size()) {
            results.addAll(results(
                    plugins,
                    frames.subList(done, frames.size()),
                    pipeline.reconstruct(frames.subList(done, frames.size()), Math.max(0, judged - done), listener),
                    pipeline));
        }
        return results;
    }

    private List<Reconstruction> results(
            Plugins plugins, List<FloatArray> frames, Pipeline.Outcome outcome, Pipeline pipeline) {
        if (!outcome.images().isFinite()) {
            throw new IllegalStateException("The solver '" + pipeline.solverName()
                    + "' gave values that are not finite. Check its options, or choose another.");
        }
        Reconstruction.Maker maker = new Reconstruction.Maker(
                pipeline.architecture(),
                pipeline.weightsSource(),
                pipeline.batchSize(),
                pipeline.fitsData(),
                new OutputFile.Origin(
                                pipeline.solverName(), pipeline.architecture().settings(), List.of())
                        .objectionToUnmixing(plugins));
        return IntStream.range(0, outcome.images().size(0))
                .mapToObj(i -> {
                    FloatArray image = outcome.images().frame(i);
                    double residual =
                            i < outcome.residuals().size() ? outcome.residuals().get(i) : Double.NaN;
                    Optional<String> warning = LastCheck.of(frames.get(i), image, maker.fits() ? residual : Double.NaN);
                    warning.ifPresent(told);
                    return new Reconstruction(
                            image,
                            residual,
                            maker,
                            Stream.concat(notes.stream(), warning.stream()).toList());
                })
                .toList();
    }

    Setup setup() {
        return setup;
    }

    private synchronized void release() {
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
        patina.forget(release);
    }
}
