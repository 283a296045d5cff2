package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.function.UnaryOperator;
import patina.spi.Inverse;

/** The paper's step on the state (x, q), which MC-PD, LPD, PD-DEQ and PD-Hybrid all repeat. */
final class PrimalDualStep implements Step {
    private final UnaryOperator<NDArray> correctedForward;
    private final Inverse inverse;
    private final UnaryOperator<NDArray> primal;
    private final Mirrors mirrors;
    private final StepSizes sizes;

    PrimalDualStep(
            UnaryOperator<NDArray> correctedForward,
            Inverse inverse,
            UnaryOperator<NDArray> primal,
            Mirrors mirrors,
            StepSizes sizes) {
        this.correctedForward = correctedForward;
        this.inverse = inverse;
        this.primal = primal;
        this.mirrors = mirrors;
        this.sizes = sizes;
    }

    @Override
    public NDList apply(int k, NDList state, NDArray y) {
        NDArray x = state.get(0);
        NDArray q = state.get(1);
        // q = (q + sigma (F(A x) - y)) / (1 + sigma)
        q = q.add(correctedForward.apply(x).sub(y).mul(sizes.sigma())).div(1 + sizes.sigma());
        // x = G(x - tau A-dagger q)
        x = mirrors.apply(k, primal, x.sub(inverse.apply(q).mul(sizes.tau())));
        return new NDList(x, q);
    }
}
