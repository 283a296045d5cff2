package patina.embed;

import ai.djl.ndarray.NDManager;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.host.Plugins;
import patina.host.Run;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/**
 * A setup's operators on plain row-major arrays, for methods that are written outside Patina. Each call takes one frame or
 * several, one after another. Calls from several threads take turns.
 */
public final class Model implements AutoCloseable {
    private final Patina patina;
    private final Setup setup;
    private final Choice choice;
    private final Runnable release = this::release;
    private @Nullable Run run;
    private boolean closed;

    Model(Patina patina, Setup setup, Choice choice) {
        this.patina = patina;
        this.setup = setup;
        this.choice = choice;
        patina.remember(release);
    }

    /** Returns what the scanner records of images. */
    public float[] forward(float[] images) {
        return apply(images, setup.grid().shape(), own -> LinearMap.of(own.recording()));
    }

    /** Applies the exact transpose of {@link #forward} to data. */
    public float[] adjoint(float[] data) {
        return apply(
                data, setup.dataShape(), own -> LinearMap.of(own.recording()).transposed());
    }

    /** Applies the inverse to data, as {@code direct} does before it clips. */
    public float[] inverse(float[] data) {
        return apply(data, setup.dataShape(), own -> own.conditioning().then(LinearMap.of(own.inverse())));
    }

    private float[] apply(float[] values, int[] frame, Function<Run, LinearMap> operator) {
        FloatArray frames =
                FloatArray.of(values, Tensors.batch(Math.max(1, values.length / FloatArray.count(frame)), frame));
        if (!frames.isFinite()) {
            throw new InputException("The array holds NaN or infinity. Replace such values, by zero if need be.");
        }
        return choice.run(() -> patina.using(plugins -> apply(plugins, frames, operator)));
    }

    private synchronized float[] apply(Plugins plugins, FloatArray frames, Function<Run, LinearMap> operator) {
        if (closed) {
            throw new IllegalStateException("This model is closed.");
        } else if (run == null) {
            run = new Run(plugins, setup, choice.selection().lenient(plugins), warning -> {});
        }
        LinearMap map = operator.apply(run);
        NDManager manager = run.manager();
        return Scope.value(
                () -> Tensors.toArray(map.apply(Tensors.of(manager, frames))).values());
    }

    private synchronized void release() {
        if (run != null) {
            run.close();
            run = null;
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
