package patina.solvers.lpd;

import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.solvers.common.PrimalDual;
import patina.solvers.common.PrimalDualProvider;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;

/** MC-PD without weight sharing: each iteration has networks of its own. */
@Component(service = SolverProvider.class)
public final class Lpd extends PrimalDualProvider {
    @Override
    public String name() {
        return "lpd";
    }

    @Override
    public String description() {
        return "Learned primal-dual, with other networks in each iteration";
    }

    @Override
    public List<Option<?>> options() {
        return PrimalDual.options(Unrolled.ITERATIONS, Unrolled.MEMORY);
    }

    @Override
    public Recipe cpuRecipe() {
        return PrimalDual.cpuRecipe(4_000);
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        PrimalDual scheme = new PrimalDual(context);
        List<Step> steps = IntStream.rangeClosed(1, context.get(Unrolled.ITERATIONS))
                .mapToObj(k -> scheme.newStep(Integer.toString(k)))
                .toList();
        return scheme.solver(Unrolled.of((k, state, y) -> steps.get(k).apply(k, state, y), context));
    }
}
