package patina.engine;

import ai.djl.ndarray.NDArray;
import patina.spi.Prior;

/** The isotropic total variation as a {@link Prior}, and the differences that it is made of. */
public final class Variation implements Prior {
    private static final Script SCRIPT = Script.load(Variation.class, "variation.torchscript");

    /** For anyone who needs this very prior, whichever is installed. */
    public Variation() {}

    /** Returns the forward differences of a batch, zero at the far edge, as {@code [axis, batch, image axes]}. */
    public static NDArray gradient(NDArray images) {
        return SCRIPT.tensor("gradient", images);
    }

    /** Returns minus the transpose of {@link #gradient}. */
    public static NDArray divergence(NDArray field) {
        return SCRIPT.tensor("divergence", field);
    }

    /** Shortens each pixel's vector in a field to at most its frame's radius. */
    public static NDArray shortened(NDArray field, NDArray radius) {
        return SCRIPT.tensor("project", field, radius);
    }

    /** Each call takes a few steps on the dual problem, from the dual that the last call left. */
    @Override
    public Proximal start(NDArray images) {
        NDArray dual = Scope.array(images, () -> gradient(images.zerosLike()));
        return (values, steps, weights) -> {
            NDArray denoised = values.zerosLike();
            // Frames go one by one, so that each stays in a cache.
            Parallel.forEach(
                    (int) values.size(0),
                    frame -> LightWork.run(
                            values.size() / values.size(0),
                            () -> SCRIPT.run("denoise", values, dual, denoised, steps, weights, frame)));
            return denoised;
        };
    }
}
