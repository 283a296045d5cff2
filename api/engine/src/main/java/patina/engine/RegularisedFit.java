package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import patina.spi.Iterate;
import patina.spi.Prior;
import patina.spi.Solver;

/**
 * Fits an image that is not negative to data, under a {@link Prior}. Each step is one of {@link ProximalGradient} on {@code |W (A x
 * - y)|^2 / 2 + lambda s R(x)}, where W is the {@link Whitening} and s the peak of the whitened back-projection, so one lambda serves
 * any amplitude.
 *
 * <p>With a given lambda, the steps minimise that sum. Without one, each step takes its lambda from the misfit so far, and under a
 * one-sided sensor adds a cost on the pixels' values. No one sum is then minimised: the fit ends near the minimum for the
 * weights that its last misfit gives.
 */
public final class RegularisedFit implements Solver {
    private static final int MOST_ITERATIONS = 150;

    /** A frame is finished once a step changes it by less than this part of its norm. */
    private static final double SETTLED = 0.006;

    /** What a plane hardly hears comes in by many small steps, which are worth some dB. */
    private static final double SETTLED_UNDER_A_PLANE = 0.0015;

    /** What is unexplained beyond this part of the data is the model's error, which smoothing does not cure. */
    private static final double MOST_NOISE = 0.15;

    private static final double LEAST_LAMBDA = 0.001;

    /**
     * Where a sensor is blind to many directions, a smooth background along them costs the data nothing, and would carry the negative
     * lobes of every error in the response. So each pixel's value costs up to this part of what the relative misfit has beyond {@link
     * Whitening#POOR_FIT}.
     */
    private static final double BLIND_COST = 0.38;

    /** About that of the 30th step. */
    private static final double LATE_MOMENTUM = 0.9;

    private final Whitening whitening;
    private final Prior prior;
    private final Optional<Integer> iterations;
    private final Optional<Double> lambda;
    private final double cost;

    /** Whitened data and its back-projection, with each frame divided by its peak. */
    record Scaled(NDArray data, NDArray back, NDArray peaks) {
        Scaled frames(List<Integer> some) {
            UnaryOperator<NDArray> picked = all -> NDArrays.stack(
                    new NDList(some.stream().map(frame -> all.get(frame)).toList()));
            return some.size() == data.size(0)
                    ? this
                    : new Scaled(picked.apply(data), picked.apply(back), picked.apply(peaks));
        }
    }

    /** Makes a fit. Without a number of iterations, each frame stops once it has settled. */
    public RegularisedFit(Whitening whitening, Prior prior, Optional<Integer> iterations, Optional<Double> lambda) {
        this.whitening = whitening;
        this.prior = prior;
        this.iterations = iterations;
        this.lambda = lambda;
        cost = lambda.isPresent() ? 0 : BLIND_COST * Math.max(0, whitening.blindShare() - Whitening.SMALL_GAP);
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> fromZero(scaled(data), listener));
    }

    /** Goes on from images that another method has made of the data, for as many steps as a fit from zero may take. */
    public NDArray improve(NDArray images, NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            Scaled batch = scaled(data);
            NDArray start = images.div(batch.peaks.maximum(Float.MIN_NORMAL));
            return resume(batch, start, start, iterations.orElse(MOST_ITERATIONS), listener);
        });
    }

    /** Whitens and back-projects a batch. Call it inside a scope. */
    Scaled scaled(NDArray data) {
        NDArray weighted = whitening.weighting().apply(data);
        NDArray back = whitening.model().adjoint(weighted);
        NDArray peaks = Tensors.peaks(back.mul(whitening.steps()));
        NDArray scale = peaks.maximum(Float.MIN_NORMAL);
        return new Scaled(weighted.div(Tensors.forEachFrame(scale, weighted)), back.div(scale), peaks);
    }

    /** Back-projects whitened data. */
    NDArray backProjected(NDArray data) {
        return whitening.model().adjoint(data);
    }

    NDArray fromZero(Scaled batch, Listener listener) {
        int limit = iterations.orElse(MOST_ITERATIONS);
        return new ProximalGradient(whitening, limit)
                .untilSettled(iterations.isPresent() ? 0 : whitening.isOfPlane() ? SETTLED_UNDER_A_PLANE : SETTLED)
                .reportingTo((image, k) -> listener.accept(Iterate.of(k, limit, image.mul(batch.peaks))))
                .fromZero(batch.data, batch.back, step(prior.start(batch.back), Tensors.norms(batch.data)))
                .mul(batch.peaks);
    }

    @Override
    public Solver near(NDArray samples) {
        return iterations.isPresent() || whitening.isOfPlane() ? this : new SharedStart(this, samples);
    }

    /** Takes some steps of a steady momentum from images, which follow others. Both are in the batch's scale. */
    NDArray resume(Scaled batch, NDArray images, NDArray before, int steps, Listener listener) {
        return new ProximalGradient(whitening, steps)
                .withMomentum(k -> LATE_MOMENTUM)
                .reportingTo((image, k) -> listener.accept(Iterate.of(k, steps, image.mul(batch.peaks))))
                .onFrom(
                        images,
                        images.add(images.sub(before).mul(LATE_MOMENTUM)),
                        batch.data,
                        step(prior.start(images), Tensors.norms(batch.data)))
                .mul(batch.peaks);
    }

    private ProximalGradient.Step step(Prior.Proximal proximal, NDArray size) {
        return (moved, residual) -> {
            NDArray left = Tensors.norms(residual);
            NDArray excess = Tensors.forEachFrame(left.div(size), moved)
                    .sub(Whitening.POOR_FIT)
                    .maximum(0);
            return proximal.apply(
                    cost == 0 ? moved : moved.sub(excess.mul(cost).mul(whitening.steps())),
                    whitening.steps(),
                    Tensors.forEachFrame(weight(left.minimum(size.mul(MOST_NOISE))), moved));
        };
    }

    /** Unless it is set, the weight is near the noise that the misfit would give a pixel, and more where data is sparse. */
    private NDArray weight(NDArray noise) {
        double sparseness = Math.max(0.4, Math.min(1, 0.6 / Math.sqrt(whitening.redundancy())));
        return lambda.map(value -> noise.zerosLike().add(value))
                .orElseGet(() -> noise.mul(sparseness * whitening.noiseGain()).maximum(LEAST_LAMBDA));
    }
}
