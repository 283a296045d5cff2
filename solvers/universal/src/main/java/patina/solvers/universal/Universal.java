package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import java.net.URL;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.FitWindow;
import patina.engine.Objections;
import patina.engine.ProximalGradient;
import patina.engine.RegularisedFit;
import patina.engine.Scope;
import patina.engine.Variation;
import patina.engine.Whitening;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Mirrors;
import patina.solvers.common.Shipped;
import patina.solvers.common.Unrolled;
import patina.spi.Acquisition;
import patina.spi.Circumstances;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** One network for every scanner. After {@link Whitening}, a scanner is only a geometry and a window of frequencies. */
@Component(service = SolverProvider.class)
public final class Universal implements TrainableSolverProvider {
    /** The image that the network starts from. Weights belong to one of these, and those that name none to the first. */
    private enum Start {
        /** Some steps without any prior. */
        PLAIN,
        /** A fit under total variation, whose background can be held. */
        FIT
    }

    private static final Option<Start> START =
            Option.choice("start", Start.PLAIN, "What the network starts from; the weights set it");
    private static final Option<Boolean> ANCHOR = Option.flag(
            "anchor", true, "With start=fit, keep the fit's background wherever the sensor hears all directions");

    private static final Option<Double> MARGIN = Option.number(
            "margin",
            0,
            0,
            1,
            "Under a one-sided sensor, also solve for this share of the width on each side; 0.15 for measured scans");

    private static final Option<Integer> FINISH =
            Option.integer("finish", 0, 0, 1000, "Steps of tv after the network; the weights set it");

    private static final int PLAIN_STEPS = 16;

    /** A plane's steps cost more, so it takes fewer. */
    private static final int PLAIN_STEPS_OF_A_PLANE = 8;

    @Override
    public String name() {
        return "universal";
    }

    @Override
    public String description() {
        return "One network for any 2D sensor or plane, size and response, unrolled with the whitened model";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Unrolled.ITERATIONS, Unrolled.MEMORY, START, ANCHOR, MARGIN, Mirrors.MIRROR, FINISH);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless(
                setup.grid().dimensions() == 2 || FitWindow.isPlane(setup), "it needs a 2D image or a plane");
    }

    /** It comes after the solvers whose weights know the very setup, and before the classical ones. */
    @Override
    public int rank() {
        return 15;
    }

    /** No other network for a plane has met a skin, a faint ground or a scanner's errors. */
    @Override
    public int rankFor(Setup setup) {
        return FitWindow.isPlane(setup) ? 60 : rank();
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    /** Only a simulation ends at the image's edge. */
    @Override
    public List<Setting> defaultsFor(Circumstances run) {
        return run.acquisition() == Acquisition.SIMULATED || run.hasOwnModel()
                ? List.of()
                : List.of(new Setting(name() + "." + MARGIN.name(), "0.15"));
    }

    /** The network's first layers hold a few hundred values for each pixel, but only for one tile of a volume. */
    @Override
    public double bytesFor(Setup setup) {
        return (FitWindow.isPlane(setup) ? 500.0 : 1500.0)
                * FloatArray.count(setup.grid().shape());
    }

    @Override
    public boolean servesAnySetup() {
        return true;
    }

    @Override
    public List<URL> shippedWeights() {
        return Shipped.weights(this, "any", "one-sided", "plane");
    }

    /** Weights that learned from filled bodies keep the false background of a one-sided scanner's fit. */
    @Override
    public List<URL> shippedWeightsFor(Setup setup) {
        return Shipped.weights(
                this, FitWindow.isPlane(setup) ? "plane" : Whitening.isOneSided(setup) ? "one-sided" : "any");
    }

    @Override
    public Recipe cpuRecipe() {
        return Recipe.cpu()
                .withSteps(13_000)
                .withRate(2e-3)
                .withSettings(List.of(
                        Unrolled.ITERATIONS.is(8),
                        START.is(Start.FIT),
                        new Setting("primal.scales", "4"),
                        new Setting("primal.leak", "0.1")));
    }

    @Override
    public TrainableSolver create(SolverContext context) {
        Margin margin = new Margin(context.setup(), context.get(MARGIN));
        if (margin.isEmpty()) {
            return solver(context, context.setup(), context.forward());
        }
        Setup wide = margin.setup();
        return margin.cutFrom(solver(context, wide, context.forwardFor(wide)));
    }

    private static TrainableSolver solver(SolverContext context, Setup setup, ForwardModel forward) {
        Whitening whitening = new Whitening(forward, setup, context.manager());
        boolean fitted = context.get(START) == Start.FIT;
        boolean plane = FitWindow.isPlane(setup);
        boolean held = fitted && !plane && context.get(ANCHOR) && whitening.blindShare() <= Whitening.SMALL_GAP;
        WhitenedStep step = new WhitenedStep(
                context,
                whitening,
                held ? Optional.of(new Background(setup.grid(), context.manager())) : Optional.empty());
        Solver fit = new RegularisedFit(whitening, new Variation(), Optional.empty(), Optional.empty());
        TrainableSolver learned = LearnedSolver.startingFrom(
                data -> fitted
                        ? fit.reconstruct(data, Solver.Listener.NONE)
                        : plainFit(whitening, data, plane ? PLAIN_STEPS_OF_A_PLANE : PLAIN_STEPS),
                step::start,
                Unrolled.of(step, context),
                step.parameters());
        int finish = context.get(FINISH);
        return finish == 0 ? learned : new Finished(learned, context.get(Unrolled.ITERATIONS), whitening, finish);
    }

    private static NDArray plainFit(Whitening whitening, NDArray data, int steps) {
        return Scope.array(data, () -> {
            NDArray y = whitening.weighting().apply(data);
            return new ProximalGradient(whitening, steps)
                    .withMomentum(k -> k == 1 ? 0 : k / (k + 2.0))
                    .fromZero(y, whitening.model().adjoint(y), ProximalGradient.NON_NEGATIVE);
        });
    }
}
