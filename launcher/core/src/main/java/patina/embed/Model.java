package patina.embed;

import java.util.function.Function;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.host.Run;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/**
 * A setup's operators on plain row-major arrays, for methods that are written outside Patina. Each call takes one frame or
 * several, one after another. Calls from several threads take turns.
 */
public final class Model implements AutoCloseable {

    private final Setup setup;
    private final Choice choice;
    private final Held<Run> run;

    Model(Patina patina, Setup setup, Choice choice) {

        this.setup = setup;
        this.choice = choice;
        run = new Held<>(patina, choice, this, Run::close);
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
        return run.use(plugins -> new Run(plugins, setup, choice.selection().lenient(plugins), warning -> {}), own -> {
            LinearMap map = operator.apply(own);
            return Scope.value(() -> Tensors.toArray(map.apply(Tensors.of(own.manager(), frames)))
                    .values());
        });
    }

    /** Frees its native memory. */
    @Override
    public void close() {
        run.close();
    }
}
