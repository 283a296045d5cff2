package patina.engine;

import ai.djl.ndarray.NDArray;

/** A few steps towards a non-negative image, to tell how well a model can explain data. */
public final class QuickFit {
    private static final int STEPS = 8;

    /** The cost of each pixel's value, relative to the peak. Without it, a pedestal would let any phase fit. */
    private static final double COST = 0.04;

    private QuickFit() {}

    /** Returns the image for one frame of conditioned data. Call it inside a scope. */
    public static NDArray image(Whitening whitening, NDArray data) {
        return image(whitening, data, STEPS, COST);
    }

    /** The same for each frame of a batch, with another number of steps and another cost. */
    public static NDArray image(Whitening whitening, NDArray data, int steps, double relativeCost) {
        return ofWhitened(whitening, whitening.weighting().apply(data), steps, relativeCost);
    }

    /** The same for data that is weighted already. */
    public static NDArray ofWhitened(Whitening whitening, NDArray y, int steps, double relativeCost) {
        NDArray back = whitening.model().adjoint(y);
        NDArray cost = Tensors.peaks(back.mul(whitening.steps())).mul(relativeCost);
        NDArray shift = cost.mul(whitening.steps());
        return new ProximalGradient(whitening, steps)
                .fromZero(y, back, (moved, residual) -> moved.sub(shift).maximum(0));
    }

    /** Returns the part of the data's norm that is left by the best positive multiple of a prediction. */
    public static double leftBy(NDArray prediction, NDArray data) {
        double size = Tensors.norm(prediction) * Tensors.norm(data);
        double cosine = size == 0 ? 0 : Math.max(0, Tensors.dot(prediction, data) / size);
        return Math.sqrt(Math.max(0, 1 - cosine * cosine));
    }
}
