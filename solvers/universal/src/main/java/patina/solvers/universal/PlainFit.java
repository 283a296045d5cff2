package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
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
            NDArray first = direction(y).maximum(0);
            NDList state = new NDList(first, first.duplicate());
            for (int k = 2; k <= steps; k++) {
                double momentum = k / (k + 2.0);
                try (NDList before = state) {
                    state = Scope.list(data.getManager(), () -> step(before, y, blur, momentum));
                }
            }
            return state.head();
        });
    }

    /** The state is the image and its extrapolation. */
    private NDList step(NDList state, NDArray y, double blur, double momentum) {
        NDArray ahead = state.get(1);
        NDArray moved = ahead.add(direction(y.sub(whitening.model().apply(ahead))));
        NDArray next = (blur == 0
                        ? moved
                        : moved.add(SCRIPT.tensor("blur", moved).sub(moved).mul(blur)))
                .maximum(0);
        return new NDList(next, next.add(next.sub(state.head()).mul(momentum)));
    }

    NDArray direction(NDArray residual) {
        return whitening.model().adjoint(residual).mul(whitening.steps());
    }
}
