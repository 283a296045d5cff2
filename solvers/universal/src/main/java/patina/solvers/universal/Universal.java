package patina.solvers.universal;

import java.net.URL;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Whitening;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Shipped;
import patina.solvers.common.Unrolled;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** One network for every scanner. After {@link Whitening}, a scanner is only a geometry and a window of frequencies. */
@Component(service = SolverProvider.class)
public final class Universal implements TrainableSolverProvider {
    private static final Option<Boolean> ANCHOR = Option.flag(
            "anchor",
            true,
            "Solve a frame again, held to a plain fit's broad part, if the network darkened what the data asks for");

    @Override
    public String name() {
        return "universal";
    }

    @Override
    public String description() {
        return "One network for any 2D sensor, size and response, unrolled with the whitened model";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Unrolled.ITERATIONS, Unrolled.MEMORY, ANCHOR);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup);
    }

    /** It comes after the solvers whose weights know the very setup, and before the classical ones. */
    @Override
    public int rank() {
        return 15;
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    @Override
    public boolean servesAnySetup() {
        return true;
    }

    @Override
    public List<URL> shippedWeights() {
        return Shipped.weights(this, "any");
    }

    @Override
    public Recipe cpuRecipe() {
        return Recipe.cpu()
                .withSteps(13_000)
                .withRate(2e-3)
                .withSettings(List.of(
                        Unrolled.ITERATIONS.is(8),
                        new Setting("primal.scales", "4"),
                        new Setting("primal.leak", "0.1")));
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        Whitening whitening = new Whitening(context.forward(), context.setup(), context.manager());
        WhitenedStep step = new WhitenedStep(context, whitening);
        return context.get(ANCHOR)
                ? new Anchoring(context, whitening, step)
                : LearnedSolver.startingFrom(
                        step::firstImage, step::start, Unrolled.of(step, context), step.parameters());
    }
}
