package patina.solvers.tv;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import java.util.Optional;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.Iterate;
import patina.spi.Solver;
import patina.spi.SolverContext;

/**
 * Minimises {@code |W (A x - y)|^2 / 2 + lambda s TV(x)} over {@code x >= 0} (Beck and Teboulle 2009). W is the {@link
 * Whitening}, and s the peak of the whitened back-projection, so one lambda serves any amplitude.
 */
final class Fista implements Solver {
    private static final Script SCRIPT = Script.load(Fista.class, "tv.torchscript");
    private static final int MOST_ITERATIONS = 150;

    /** A frame is finished once a step changes it by less than this part of its norm. */
    private static final double SETTLED = 0.006;

    /** What is unexplained beyond this part of the data is the model's error, which smoothing does not cure. */
    private static final double MOST_NOISE = 0.15;

    private static final double LEAST_LAMBDA = 0.001;

    /**
     * Where a sensor is blind to many directions, a glow along them costs the data nothing, and would carry the negative
     * lobes of every error in the response. So unless lambda is set, each pixel's value costs up to this part of
     * what the relative misfit has beyond {@link Whitening#POOR_FIT}.
     */
    private static final double BLIND_COST = 0.38;

    private final Whitening whitening;
    private final Optional<Integer> iterations;
    private final Optional<Double> lambda;
    private final double cost;

    Fista(SolverContext context) {
        whitening = new Whitening(context.forward(), context.setup(), context.manager());
        iterations = context.get(TotalVariation.ITERATIONS);
        lambda = context.get(TotalVariation.LAMBDA);
        cost = lambda.isPresent() ? 0 : BLIND_COST * Math.max(0, whitening.blindShare() - Whitening.SMALL_GAP);
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            NDArray weighted = whitening.weighting().apply(data);
            NDArray back = whitening.model().adjoint(weighted);
            NDArray peaks = Tensors.peaks(back.mul(whitening.steps()));
            NDArray scale = peaks.maximum(Float.MIN_NORMAL);
            Problem problem = new Problem(weighted.div(Tensors.forEachFrame(scale, weighted)), back.div(scale));
            NDArray x = back.zerosLike();
            NDList state = new NDList(x, x.zerosLike(), SCRIPT.tensor("gradient", x), peaks.onesLike());
            int limit = iterations.orElse(MOST_ITERATIONS);
            for (int k = 1; k <= limit && Tensors.norm(state.get(3)) > 0; k++) {
                int number = k;
                try (NDList before = state) {
                    state = Scope.list(data.getManager(), () -> step(number, before, problem));
                }
                try (NDArray image = state.head().mul(peaks)) {
                    listener.accept(Iterate.of(k, limit, image));
                }
            }
            return state.head().mul(peaks);
        });
    }

    /** The weighted data and its back-projection, both scaled so that s is 1. */
    private record Problem(NDArray data, NDArray back) {}

    /** The state is the image, its extrapolation, the dual of the total variation, and 1 for each unfinished frame. */
    private NDList step(int k, NDList state, Problem problem) {
        NDArray x = state.get(0);
        NDArray ahead = state.get(1);
        NDArray unfinished = state.get(3);
        NDArray residual =
                k == 1 ? problem.data : problem.data.sub(whitening.model().apply(ahead));
        NDArray slope = k == 1 ? problem.back : whitening.model().adjoint(residual);
        NDArray misfit = Tensors.forEachFrame(Tensors.norms(residual).div(Tensors.norms(problem.data)), x);
        NDArray weight = Tensors.forEachFrame(weight(residual, problem), x);
        NDArray moved = ahead.add(
                slope.sub(misfit.sub(Whitening.POOR_FIT).maximum(0).mul(cost)).mul(whitening.steps()));
        NDArray dual = state.get(2).duplicate();
        NDArray denoised = moved.zerosLike();
        // Frames go one by one, so that each stays in a cache.
        Parallel.forEach(
                (int) x.size(0),
                frame -> SCRIPT.run("denoise", moved, dual, denoised, whitening.steps(), weight, frame));
        NDArray change = denoised.sub(x).mul(unfinished);
        NDArray next = x.add(change);
        if (iterations.isEmpty()) {
            NDArray moving =
                    Tensors.norms(change).sub(1e-12).gt(Tensors.norms(next).mul(SETTLED));
            unfinished = unfinished.mul(moving.toType(DataType.FLOAT32, false));
        }
        return new NDList(next, next.add(change.mul((k - 1.0) / (k + 2))), dual, unfinished);
    }

    /** Unless it is set, the weight is near the noise that the misfit would give a pixel, and more where data is sparse. */
    private NDArray weight(NDArray residual, Problem problem) {
        NDArray noise =
                Tensors.norms(residual).minimum(Tensors.norms(problem.data).mul(MOST_NOISE));
        double sparseness = Math.max(0.4, Math.min(1, 0.6 / Math.sqrt(whitening.redundancy())));
        return lambda.map(value -> noise.zerosLike().add(value))
                .orElseGet(() -> noise.mul(sparseness * whitening.noiseGain()).maximum(LEAST_LAMBDA));
    }
}
