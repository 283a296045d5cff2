package patina.solvers.exactunrolled;

import java.net.URL;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.engine.FitWindow;
import patina.engine.Operators;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Shipped;
import patina.solvers.common.Unrolled;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** One small network, unrolled with an accurate forward model, which needs no correction. */
@Component(service = SolverProvider.class)
public final class ExactUnrolled implements TrainableSolverProvider {
    private static final Option<Double> STEP = Option.number(
            "step", 0, 0, 100, "Unit of the learned steps; 0 takes one over the norm of inverse after forward");

    @Override
    public String name() {
        return "exact-unrolled";
    }

    @Override
    public String description() {
        return "A small network unrolled with an accurate forward model";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Unrolled.ITERATIONS, Unrolled.MEMORY, STEP);
    }

    /** The network takes a volume in tiles. */
    @Override
    public double bytesFor(Setup setup) {
        return (setup.grid().dimensions() == 3 ? 400.0 : 1500.0)
                * FloatArray.count(setup.grid().shape());
    }

    @Override
    public int rank() {
        return 50;
    }

    @Override
    public List<URL> shippedWeights() {
        return Shipped.weights(this, "line", "half-ring", "plane");
    }

    @Override
    public Recipe cpuRecipe() {
        return Recipe.cpu()
                .withSteps(30_000)
                .withRate(1.5e-3)
                .withSettings(List.of(new Setting("primal.leak", "0.05")));
    }

    /** A plane with fewer points than the volume has columns aliases. That raises the norm, so the step of other weights could diverge. */
    private static double unit(SolverContext context) {
        Setup setup = context.setup();
        double given = context.get(STEP);
        boolean sparse = FitWindow.isPlane(setup)
                && setup.sensor().detectors() - setup.deadChannels().size()
                        < setup.grid().size(1) * setup.grid().size(2);
        if (given > 0 && (!sparse || context.isSetByUser(STEP))) {
            return given;
        }
        double measured = 1 / Operators.roundTripNorm(context);
        return given > 0 ? Math.min(given, measured) : measured;
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        double unit = unit(context);
        GuidedStep step = new GuidedStep(context, unit);
        LearnedSolver.Extras extras = new LearnedSolver.Extras() {
            @Override
            public List<Setting> derivedSettings() {
                return List.of(STEP.is(unit));
            }
        };
        return new LearnedSolver(
                context.inverse(), GuidedStep::start, List.of(Unrolled.of(step, context)), step.parameters(), extras);
    }
}
