package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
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

    /** Returns the image after some steps, each of which moves by the share {@code blur} towards its blurred self. */
    NDArray image(NDArray data, int steps, double blur) {
        return Scope.array(data, () -> {
            NDArray y = whitening.weighting().apply(data);
            NDArray x = direction(y).maximum(0);
            NDArray ahead = x;
            for (int k = 2; k <= steps; k++) {
                NDArray moved = ahead.add(direction(y.sub(whitening.model().apply(ahead))));
                NDArray next = (blur == 0
                                ? moved
                                : moved.add(
                                        SCRIPT.tensor("blur", moved).sub(moved).mul(blur)))
                        .maximum(0);
                ahead = next.add(next.sub(x).mul(k / (k + 2.0)));
                x = next;
            }
            return x;
        });
    }

    NDArray direction(NDArray residual) {
        return whitening.model().adjoint(residual).mul(whitening.steps());
    }
}
