package patina.solvers.mcpd;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.Mirrors;
import patina.solvers.common.PrimalDual;
import patina.solvers.common.PrimalDualProvider;
import patina.solvers.common.Unrolled;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;

/** The paper's Algorithm 1: one primal-dual step, repeated with shared weights. */
@Component(service = SolverProvider.class)
public final class McPd extends PrimalDualProvider {
    @Override
    public String name() {
        return "mc-pd";
    }

    @Override
    public String description() {
        return "Model-corrected learned primal-dual";
    }

    @Override
    public List<Option<?>> options() {
        return PrimalDual.options(Unrolled.ITERATIONS, Unrolled.MEMORY, Mirrors.MIRROR);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public Recipe cpuRecipe() {
        return PrimalDual.cpuRecipe(4_000);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        PrimalDual scheme = new PrimalDual(context);
        Mirrors mirrors = Mirrors.of(context, context.setup().grid().dimensions());
        return scheme.solver(Unrolled.of(scheme.newStep("", mirrors), context));
    }
}
