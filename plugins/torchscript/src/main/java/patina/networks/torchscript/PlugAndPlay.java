package patina.networks.torchscript;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.UnaryOperator;
import org.osgi.service.component.annotations.Component;
import patina.engine.ProximalGradient;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.Iterate;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Gradient steps on the whitened misfit, with a {@link Denoiser} after each, and a momentum that stays the same. */
@Component(service = SolverProvider.class)
public final class PlugAndPlay implements SolverProvider {
    private static final Option<Integer> ITERATIONS =
            Option.integer("iterations", 30, 1, 10_000, "Number of iterations");

    /** So many steps without the denoiser bring the image to about its true range. */
    private static final int PLAIN_STEPS = 8;

    private static final double MOMENTUM = 0.6;

    @Override
    public String name() {
        return "pnp";
    }

    @Override
    public String description() {
        return "Plug-and-play with your own denoiser";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Denoiser.FILE, ITERATIONS, Denoiser.STRENGTH);
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    @Override
    public Solver create(SolverContext context) {
        UnaryOperator<NDArray> denoiser = Denoiser.step(context);
        Whitening whitening = new Whitening(context.forward(), context.setup(), context.manager());
        int iterations = context.get(ITERATIONS);
        return (data, listener) -> Scope.array(data, () -> {
            NDArray y = whitening.weighting().apply(data);
            NDArray first = new ProximalGradient(whitening, PLAIN_STEPS)
                    .withMomentum(k -> MOMENTUM)
                    .fromZero(y, whitening.model().adjoint(y), ProximalGradient.NON_NEGATIVE);
            NDArray peaks = Tensors.peaks(first);
            NDArray scale = peaks.maximum(Float.MIN_NORMAL);
            return new ProximalGradient(whitening, iterations)
                    .withMomentum(k -> MOMENTUM)
                    .reportingTo((image, k) -> listener.accept(Iterate.of(k, iterations, image.mul(peaks))))
                    .from(
                            first.div(scale),
                            y.div(Tensors.forEachFrame(scale, y)),
                            (moved, residual) -> denoiser.apply(moved))
                    .mul(peaks);
        });
    }
}
