package patina.embed;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import patina.pipeline.Imager;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.Solver;

/** Reconstructs frames of one setup. Calls from several threads take turns; for parallel work, open one for each. */
public final class Reconstructor implements AutoCloseable {
    private final Patina patina;
    private final Setup setup;
    private final Choice choice;
    private final Held<Imager> imager;

    Reconstructor(Patina patina, Setup setup, Choice choice) {
        this.patina = patina;
        this.setup = setup;
        this.choice = choice;
        imager = new Held<>(patina, choice, this, Imager::close);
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
        return solve(data, 1, iterate -> {
            if (!progress.proceed(iterate.number(), iterate.limit())) {
                throw new CancellationException("The reconstruction was cancelled.");
            }
        });
    }

    /**
     * Returns the image of one frame without its residual, which costs {@code direct} more than the image does. With a named
     * solver, the forward model is then not even built.
     */
    public float[] image(float[] data) {
        return solve(data, 0, Solver.Listener.NONE).image();
    }

    /** A solver that is still to be chosen is chosen on this frame. */
    private Reconstruction solve(float[] data, int judged, Solver.Listener listener) {
        FloatArray frame = FloatArray.of(data, setup.dataShape());
        if (!frame.isFinite()) {
            throw new InputException("The data holds NaN or infinity. Replace such values, by zero if need be.");
        }
        AtomicBoolean fresh = new AtomicBoolean();
        return imager.use(
                plugins -> {
                    fresh.set(true);
                    return new Imager(plugins, setup, choice.selection(), () -> frame, false, listener, Monitor.NONE);
                },
                own -> new Reconstruction(
                        patina,
                        own.trial().filter(image -> fresh.get()).orElseGet(() -> own.solve(
                                        List.of(frame), judged, listener)
                                .get(0)),
                        own.provenance()));
    }

    /** Frees its native memory. */
    @Override
    public synchronized void close() {
        imager.close();
    }
}
