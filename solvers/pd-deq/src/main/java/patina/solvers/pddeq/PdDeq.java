package patina.solvers.pddeq;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.Equilibrium;
import patina.solvers.common.PrimalDual;
import patina.solvers.common.PrimalDualProvider;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;

/** The fixed point of the primal-dual step. */
@Component(service = SolverProvider.class)
public final class PdDeq extends PrimalDualProvider {
    private static final Option<Integer> ITERATIONS = Option.integer("iterations", 10, 1, 10_000, "Most iterations");

    @Override
    public String name() {
        return "pd-deq";
    }

    @Override
    public String description() {
        return "Primal-dual deep equilibrium model";
    }

    @Override
    public List<Option<?>> options() {
        return PrimalDual.options(
                ITERATIONS, Equilibrium.HISTORY, Equilibrium.COEFFICIENTS, Equilibrium.TOLERANCE, Equilibrium.GRADIENT);
    }

    @Override
    public Recipe cpuRecipe() {
        return PrimalDual.cpuRecipe(1_000).withRate(1e-3);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        PrimalDual scheme = new PrimalDual(context);
        return scheme.solver(new Equilibrium(scheme.newStep(""), context.get(ITERATIONS), context));
    }
}
