package patina.solvers.pdhybrid;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.Equilibrium;
import patina.solvers.common.PrimalDual;
import patina.solvers.common.PrimalDualProvider;
import patina.solvers.common.Unrolled;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;

/** MC-PD, then PD-DEQ with other networks. Each training step gives each part the loss on its own result. */
@Component(service = SolverProvider.class)
public final class PdHybrid extends PrimalDualProvider {
    private static final Option<Integer> UNROLLED =
            Option.integer("unrolled-iterations", 5, 1, 500, "Iterations of MC-PD");
    private static final Option<Integer> ITERATIONS =
            Option.integer("iterations", 5, 1, 10_000, "Most equilibrium iterations");

    @Override
    public String name() {
        return "pd-hybrid";
    }

    @Override
    public String description() {
        return "MC-PD followed by equilibrium iterations";
    }

    @Override
    public List<Option<?>> options() {
        return PrimalDual.options(
                UNROLLED,
                ITERATIONS,
                Unrolled.MEMORY,
                Equilibrium.HISTORY,
                Equilibrium.COEFFICIENTS,
                Equilibrium.TOLERANCE,
                Equilibrium.GRADIENT);
    }

    @Override
    public Recipe cpuRecipe() {
        return PrimalDual.cpuRecipe(1_000).withRate(2e-3);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        PrimalDual scheme = new PrimalDual(context);
        return scheme.solver(
                new Unrolled(scheme.newStep("1"), context.get(UNROLLED), context.get(Unrolled.MEMORY)),
                new Equilibrium(scheme.newStep("2"), context.get(ITERATIONS), context));
    }
}
