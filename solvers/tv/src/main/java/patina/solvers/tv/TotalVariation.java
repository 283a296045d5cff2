package patina.solvers.tv;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.FitWindow;
import patina.engine.Variation;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Offers total-variation regularisation with non-negativity. */
@Component(service = SolverProvider.class)
public final class TotalVariation implements SolverProvider {
    static final Option<Optional<Integer>> ITERATIONS = Option.integer(
                    "iterations",
                    1,
                    1,
                    100_000,
                    "Number of iterations; auto stops a whitened fit once it settles, and otherwise takes 300")
            .orAuto();
    static final Option<Optional<Double>> LAMBDA = Option.number(
                    "lambda",
                    0,
                    0,
                    100,
                    "Weight of the prior, relative to the data's scale; auto follows a whitened fit's sampling and misfit, and otherwise takes 0.0005")
            .orAuto();

    static final Option<Boolean> INSIDE =
            Option.flag("inside", false, "Hold the image to zero outside the body's outline, in a whitened fit");

    @Override
    public String name() {
        return "tv";
    }

    @Override
    public String description() {
        return "Total variation with non-negativity";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ITERATIONS, LAMBDA, INSIDE);
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public Solver create(SolverContext context) {
        return FitWindow.isNeeded(context.setup()) || context.get(INSIDE)
                ? Fit.under(new Variation(), context)
                : new Pdhg(context);
    }
}
