package patina.solvers.tv;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import patina.engine.Operators;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Variation;
import patina.spi.ForwardModel;
import patina.spi.Grid;
import patina.spi.Iterate;
import patina.spi.Solver;
import patina.spi.SolverContext;

/**
 * Minimises {@code |A x - y|^2 / (2 L^2) + lambda s TV(x)} over {@code x >= 0} (Chambolle and Pock 2011). L is the norm
 * of A, and s the peak of {@code A'y / L^2}, so one lambda serves any amplitude.
 */
final class Pdhg implements Solver {

    /** A long primal step, since limited views leave directions that the data hardly constrains. */
    private static final double TAU = 30;

    private final ForwardModel forward;
    private final int iterations;
    private final double lambda;
    private final double normSquared;

    /** The dual steps. With {@code |grad|^2 <= 4 d} they keep {@code tau (sigma + 4 d sigmaTv)} below 1. */
    private final double sigma = 0.45 / TAU;

    private final double sigmaTv;

    Pdhg(SolverContext context) {
        forward = context.forward();
        iterations = context.get(TotalVariation.ITERATIONS).orElse(300);
        lambda = context.get(TotalVariation.LAMBDA).orElse(0.0005);
        Grid grid = context.setup().grid();
        normSquared = Math.pow(Operators.norm(forward, context.manager(), grid.shape()), 2);
        sigmaTv = sigma / (4 * grid.dimensions());
    }

    @Override
    public NDArray reconstruct(NDArray y, Listener listener) {
        return Scope.array(y, () -> {
            NDArray back = forward.adjoint(y);
            NDArray radius = Tensors.peaks(back).mul(lambda / normSquared);
            NDArray x = back.zerosLike();
            NDList state = new NDList(x, x.zerosLike(), y.zerosLike(), Variation.gradient(x));
            for (int k = 1; k <= iterations; k++) {
                try (NDList before = state) {
                    state = Scope.list(y.getManager(), () -> step(before, y, radius));
                }
                listener.accept(Iterate.of(k, iterations, state.head()).withDual(state.get(2)));
            }
            return state.head();
        });
    }

    /** The state is the image, its extrapolation, the dual of the data term and the dual of the total variation. */
    private NDList step(NDList state, NDArray y, NDArray radius) {
        NDArray x = state.get(0);
        NDArray ahead = state.get(1);
        NDArray q = state.get(2).add(forward.apply(ahead).sub(y).mul(sigma)).div(1 + sigma);
        NDArray p =
                Variation.shortened(state.get(3).add(Variation.gradient(ahead).mul(sigmaTv)), radius);
        NDArray slope = forward.adjoint(q).div(normSquared).sub(Variation.divergence(p));
        NDArray next = x.sub(slope.mul(TAU)).maximum(0);
        return new NDList(next, next.mul(2).sub(x), q, p);
    }
}
