package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.solvers.common.Mirrors;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.Parameter;
import patina.spi.PrimalNetwork;
import patina.spi.SolverContext;

/**
 * An extrapolated gradient step on the whitened misfit, then a network that sees that direction and how far the data can
 * be trusted. The state is the image x, the image before it, channels h in which the network keeps what it likes, the
 * first image b, and the whitened data.
 */
final class WhitenedStep implements Step {
    private static final Script SCRIPT = Script.load(WhitenedStep.class, "universal.torchscript");
    private static final int MEMORY_CHANNELS = 4;
    private static final int OTHER_INPUTS = 7;

    /** Brings the direction, which is small near a solution, to about the image's range. */
    private static final double DIRECTION_GAIN = 10;

    private static final double NOISE_GAIN = 30;

    private final Whitening whitening;
    private final Optional<Background> held;
    private final PrimalNetwork network;
    private final Mirrors mirrors;

    /** For a volume, each layer's depth from 0 to 1. A plane hears smooth layers well, so it takes no smooth step, and the network sees this in its place. */
    private final Optional<NDArray> depths;

    /** For each iteration: the step's length, the momentum, and the share taken of the smooth step. */
    private final List<Parameter> factors;

    /** With a background to hold, every step ends on that of b. */
    WhitenedStep(SolverContext context, Whitening whitening, Optional<Background> held) {
        this.whitening = whitening;
        this.held = held;
        int layers = context.setup().grid().size(0);
        depths = Optional.of(context)
                .filter(own -> FitWindow.isPlane(own.setup()))
                .map(own -> Tensors.table(own.manager(), z -> z / Math.max(1.0, layers - 1), layers, 1, 1));
        network = context.primalNetwork("primal", 1 + MEMORY_CHANNELS + OTHER_INPUTS, 1 + MEMORY_CHANNELS);
        mirrors = Mirrors.of(context, context.setup().grid().dimensions());
        factors = IntStream.range(0, context.get(Unrolled.ITERATIONS))
                .mapToObj(k -> new Parameter(
                        "factors" + (k + 1),
                        Tensors.table(context.manager(), i -> i == 0 ? 1.2 : 0.6, depths.isPresent() ? 2 : 3)))
                .toList();
    }

    NDList start(NDArray b, NDArray y) {
        return new NDList(
                b,
                b,
                b.zerosLike().expandDims(1).repeat(1, MEMORY_CHANNELS),
                b,
                whitening.weighting().apply(y));
    }

    @Override
    public NDList apply(int k, NDList state, NDArray unweighted) {

        NDArray x = state.get(0).maximum(0);
        NDArray b = state.get(3);
        NDArray y = state.get(4);
        NDList factor = factors.get(k).array().split(depths.isPresent() ? 2 : 3);
        NDArray ahead = x.add(x.sub(state.get(1)).mul(factor.get(1)));
        NDArray residual = y.sub(whitening.model().apply(ahead));
        NDArray d = whitening.model().adjoint(residual).mul(whitening.steps());
        NDArray moved = ahead.add(d.mul(factor.get(0)));
        NDArray noise = Tensors.norms(residual).mul(NOISE_GAIN * whitening.noiseGain());
        NDArray flat = noise.zerosLike();
        NDArray progress = flat.add((double) k / factors.size());
        NDList seen = new NDList(d.mul(DIRECTION_GAIN));
        if (depths.isPresent()) {
            // The first channels are those of exact-unrolled, whose weights can therefore start these.
            Collections.addAll(seen, depths.get(), progress, b, noise);
        } else {
            // Smooth parts are heard faintly, so they get a step of their own, of the length that fits best.
            NDArray smooth = SCRIPT.tensor("smooth", d);
            NDArray s =
                    smooth.mul(SCRIPT.tensor("best_length", whitening.model().apply(smooth), residual));
            moved = moved.add(s.mul(factor.get(2)));
            Collections.addAll(seen, s.mul(DIRECTION_GAIN), b, noise, progress);
        }
        Collections.addAll(seen, flat.add(Math.sqrt(whitening.coverage())), flat.add(1 / (1 + whitening.redundancy())));
        NDList next = mirrors.apply(k, network::apply, SCRIPT.tensor("channels", moved, state.get(2), seen))
                .split(new long[] {1}, 1);
        NDArray image = next.get(0).squeeze(1);
        return new NDList(
                held.map(background -> background.replaced(image, b)).orElse(image),
                x,
                next.get(1),
                Tensors.detach(b),
                Tensors.detach(y));
    }

    List<Parameter> parameters() {
        return Stream.concat(network.parameters().stream(), factors.stream()).toList();
    }
}
