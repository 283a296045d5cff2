package patina.embed;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Problem;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.InputException;
import patina.spi.Setup;

/**
 * One frame as the fits see it: cut to the times and frequencies that count, and weighted so that all count alike. The operators
 * take frames along any leading axes. Calls from several threads take turns.
 */
public final class WhitenedProblem implements AutoCloseable {
    private final Setup whole;
    private final Problem problem;
    private final Function<Plugins, Parts> building;
    private final Held<Parts> parts;

    private record Parts(
            Run run,
            LinearMap preparation,
            Whitening whitening,
            LinearMap window,
            ForwardModel judging,
            NDArray conditioned) {}

    WhitenedProblem(Patina patina, Setup whole, Choice choice, FloatArray traces) {
        this.whole = whole;
        problem = Problem.of(whole).shortened();
        Setup setup = problem.setup();
        parts = new Held<>(patina, choice, this, own -> own.run.close());
        building = plugins -> {
            Run run = new Run(plugins, setup, choice.selection().lenient(plugins), warning -> {});
            try {
                LinearMap preparation = problem.arrangement(run.manager()).then(run.conditioning());
                return new Parts(
                        run,
                        preparation,
                        new Whitening(run.forward(), setup, run.manager()),
                        FitWindow.isNeeded(setup) ? new FitWindow(setup).asMap(run.manager()) : LinearMap.identity(),
                        choice.selection().name(Role.FORWARD).isPresent() ? run.forward() : run.accurateForward(),
                        preparation.apply(Tensors.of(run.manager(), traces).expandDims(0)));
            } catch (RuntimeException e) {
                run.close();
                throw e;
            }
        };
    }

    /** Returns the whitened data. */
    public FloatArray data() {
        return use(own -> Tensors.toArray(own.whitening.weighting().apply(own.conditioned))
                .frame(0));
    }

    /** Returns a stable length for each pixel's step along the {@link #adjoint} of the misfit. */
    public FloatArray steps() {
        return use(own -> FloatArray.of(
                Tensors.toArray(own.whitening.steps()).values(),
                problem.setup().grid().shape()));
    }

    /** Returns the whitened data of images. */
    public FloatArray forward(FloatArray images) {
        return apply(images, problem.setup().grid().shape(), own -> LinearMap.of(own.whitening.model()));
    }

    /** Applies the exact transpose of {@link #forward}. */
    public FloatArray adjoint(FloatArray data) {
        return apply(data, problem.setup().dataShape(), own -> LinearMap.of(own.whitening.model())
                .transposed());
    }

    /** Takes recorded traces to whitened data. */
    public FloatArray whiten(FloatArray traces) {
        return apply(traces, whole.dataShape(), WhitenedProblem::whitening);
    }

    /** Applies the exact transpose of {@link #whiten}. */
    public FloatArray whitenAdjoint(FloatArray data) {
        return apply(data, problem.setup().dataShape(), own -> whitening(own).transposed());
    }

    private static LinearMap whitening(Parts own) {
        return own.preparation.then(own.whitening.weighting());
    }

    /** Returns one image's relative residual as {@link Reconstruction#residual} has it: within the fit's window, but not whitened. */
    public double residual(FloatArray image) {
        FloatArray batch = batch(image, problem.setup().grid().shape());
        if (batch.size(0) > 1) {
            throw new InputException("A residual is that of one image, not of %d.", batch.size(0));
        }
        return use(own -> {
            NDArray wanted = own.window.apply(own.conditioned);
            return Tensors.norm(own.window
                            .apply(own.judging.apply(Tensors.of(own.run.manager(), batch)))
                            .sub(wanted))
                    / Math.max(Double.MIN_NORMAL, Tensors.norm(wanted));
        });
    }

    private FloatArray apply(FloatArray values, int[] frame, Function<Parts, LinearMap> operator) {
        FloatArray batch = batch(values, frame);
        FloatArray made = use(own -> Tensors.toArray(operator.apply(own).apply(Tensors.of(own.run.manager(), batch))));
        return FloatArray.of(
                made.values(),
                IntStream.concat(
                                Arrays.stream(values.shape()).limit((long) values.rank() - frame.length),
                                Arrays.stream(made.shape()).skip(1))
                        .toArray());
    }

    private static FloatArray batch(FloatArray values, int[] frame) {
        if (values.values().length == 0
                || !Arrays.equals(
                        Arrays.stream(values.shape())
                                .skip(Math.max(0, values.rank() - frame.length))
                                .toArray(),
                        frame)) {
            throw new InputException(
                    "The last axes must be %s, but the array is %s.", FloatArray.describe(frame), values);
        } else if (!values.isFinite()) {
            throw new InputException("The array holds NaN or infinity. Replace such values, by zero if need be.");
        }
        return FloatArray.of(values.values(), Tensors.batch(values.values().length / FloatArray.count(frame), frame));
    }

    private <T> T use(Function<Parts, T> work) {
        return parts.use(building, own -> Scope.value(() -> work.apply(own)));
    }

    /** Frees its native memory. */
    @Override
    public void close() {
        parts.close();
    }
}
