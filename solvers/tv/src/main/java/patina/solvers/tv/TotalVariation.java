package patina.solvers.tv;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Offers total-variation regularisation with non-negativity. */
@Component(service = SolverProvider.class)
public final class TotalVariation implements SolverProvider {
    static final Option<Integer> ITERATIONS = Option.integer("iterations", 300, 1, 100_000, "Number of iterations");
    static final Option<Double> LAMBDA =
            Option.number("lambda", 0.0005, 0, 100, "Weight of the total variation, relative to the data's scale");

    @Override
    public String name() {
        return "tv";
    }

    @Override
    public String description() {
        return "Total variation with non-negativity, by PDHG";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ITERATIONS, LAMBDA);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public Solver create(SolverContext context) {
        return new Pdhg(context);
    }
}
