package patina.solvers.unet;

import ai.djl.ndarray.NDList;
import java.net.URL;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Shipped;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.PrimalNetwork;
import patina.spi.Recipe;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** {@code x = G(inverse(y))}. */
@Component(service = SolverProvider.class)
public final class PostProcessing implements TrainableSolverProvider {
    @Override
    public String name() {
        return "unet";
    }

    @Override
    public String description() {
        return "The inverse, cleaned up by one network";
    }

    @Override
    public List<URL> shippedWeights() {
        return Shipped.weights(this, "line");
    }

    @Override
    public Recipe cpuRecipe() {
        return Recipe.cpu().withSteps(10_000);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        PrimalNetwork g = context.primalNetwork("primal", 1, 1);
        Step step =
                (k, state, y) -> new NDList(g.apply(state.head().expandDims(1)).squeeze(1));
        return new LearnedSolver(
                context.inverse(),
                LearnedSolver.Start.IMAGE,
                new Unrolled(step, 1, Unrolled.Memory.FULL),
                g.parameters());
    }
}
