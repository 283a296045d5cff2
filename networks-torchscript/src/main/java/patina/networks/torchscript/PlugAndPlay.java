package patina.networks.torchscript;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.osgi.service.component.annotations.Component;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Loop;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Gradient steps on the whitened misfit, with a user's denoiser in place of the proximal map (Venkatakrishnan et al. 2013). */
@Component(service = SolverProvider.class)
public final class PlugAndPlay implements SolverProvider {
    private static final Option<Optional<Path>> DENOISER = Option.path(
            "denoiser",
            "A TorchScript module for images from 0 to about 1. Such a file is code; load only one that you trust");
    private static final Option<Integer> ITERATIONS =
            Option.integer("iterations", 30, 1, 10_000, "Number of iterations");
    private static final Option<Double> STRENGTH =
            Option.number("strength", 0.5, 0, 1, "How far each iteration moves towards the denoised image");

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
        return List.of(DENOISER, ITERATIONS, STRENGTH);
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    @Override
    public Solver create(SolverContext context) {
        int[] shape = context.setup().grid().shape();
        SavedNetwork denoiser = new SavedNetwork(context, DENOISER, 1, 1, shape, Optional.empty());
        double strength = context.get(STRENGTH);
        Whitening whitening = new Whitening(context.forward(), context.setup(), context.manager());
        Step denoised = step(
                whitening,
                x -> x.add(denoiser.apply(x.expandDims(1)).squeeze(1).sub(x).mul(strength)));
        Loop plain = new Unrolled(step(whitening, x -> x), PLAIN_STEPS, Unrolled.Memory.AUTO);
        LearnedSolver.Start start =
                (x, y) -> new NDList(x, x.duplicate(), whitening.weighting().apply(y));
        return LearnedSolver.startingFrom(
                y -> {
                    NDArray zeros = y.getManager().zeros(Tensors.shape(Tensors.batch((int) y.size(0), shape)));
                    return plain.run(start.of(zeros, y), y, state -> {}).head();
                },
                start,
                new Unrolled(denoised, context.get(ITERATIONS), Unrolled.Memory.AUTO),
                List.of());
    }

    /** The state is the image, the one before it, and the whitened data. */
    private static Step step(Whitening whitening, UnaryOperator<NDArray> prior) {
        return (k, state, unweighted) -> {
            NDArray x = state.get(0);
            NDArray ahead = x.add(x.sub(state.get(1)).mul(MOMENTUM));
            NDArray slope =
                    whitening.model().adjoint(state.get(2).sub(whitening.model().apply(ahead)));
            return new NDList(
                    prior.apply(ahead.add(slope.mul(whitening.steps()))).maximum(0), x, state.get(2));
        };
    }
}
