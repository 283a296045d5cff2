package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import patina.engine.ProximalGradient;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Whitening;

/** Accelerated gradient steps on the whitened misfit, with non-negativity and no network. */
final class PlainFit {
    static final Script SCRIPT = Script.load(PlainFit.class, "universal.torchscript");

    private final Whitening whitening;

    PlainFit(Whitening whitening) {
        this.whitening = whitening;
    }

    /** Returns the image after some steps, each of which but the first moves by the share {@code blur} towards its blurred self. */
    NDArray image(NDArray data, int steps, double blur) {
        return Scope.array(data, () -> {
            NDArray y = whitening.weighting().apply(data);
            return new ProximalGradient(whitening, steps - 1)
                    .withMomentum(k -> (k + 1) / (k + 3.0))
                    .from(direction(y).maximum(0), y, (moved, residual) -> (blur == 0
                                    ? moved
                                    : moved.add(SCRIPT.tensor("blur", moved)
                                            .sub(moved)
                                            .mul(blur)))
                            .maximum(0));
        });
    }

    NDArray direction(NDArray residual) {
        return whitening.model().adjoint(residual).mul(whitening.steps());
    }
}
