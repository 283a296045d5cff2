package example.descent;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.ForwardModel;
import patina.spi.Inverse;
import patina.spi.Option;
import patina.spi.PrimalNetwork;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** A trainable solver: a step against the data residual, then a network, repeated with shared weights. */
@Component(service = SolverProvider.class)
public final class LearnedDescent implements TrainableSolverProvider {
    private static final Option<Double> LENGTH = Option.number("length", 0.5, 0, 10, "Length of each step");

    @Override
    public String name() {
        return "learned-descent";
    }

    @Override
    public String description() {
        return "A step against the residual, then a network";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LENGTH, Unrolled.ITERATIONS, Unrolled.MEMORY);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        ForwardModel forward = context.forward();
        Inverse inverse = context.inverse();
        PrimalNetwork network = context.primalNetwork("primal", 1, 1);
        double length = context.get(LENGTH);

        Step step = (k, state, y) -> {
            NDArray x = state.head();
            NDArray moved = x.sub(inverse.apply(forward.apply(x).sub(y)).mul(length));
            return new NDList(network.apply(moved.expandDims(1)).squeeze(1));
        };
        return new LearnedSolver(inverse, LearnedSolver.Start.IMAGE, Unrolled.of(step, context), network.parameters());
    }
}
