package patina.host;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import patina.engine.Objections;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolverProvider;
import patina.spi.Waves;

/**
 * Tries the solvers in order of rank, and takes the first whose weights know the setup and whose image explains a frame
 * of the data. The last one, unless it is learned, is taken as it is.
 */
public final class AutoSolver {
    /** A residual may exceed the noise by this factor, since a fit without a prior takes up part of the noise too. */
    private static final double NOISE_FACTOR = 1.5;

    /** What a grid model leaves of sharp images, or a sound speed that is one percent off. */
    private static final double MODEL_ERROR = 0.1;

    private static final double LARGEST_RESIDUAL = 0.6;

    private AutoSolver() {}

    /**
     * Starts the solver that the selection names or its weights are for; otherwise chooses one, and says why. The listener
     * hears each solver that is tried, from iterate 1 on.
     */
    public static Started start(
            Plugins plugins,
            Setup setup,
            Selection selection,
            FloatArray frame,
            Solver.Listener listener,
            Consumer<String> notes) {
        FloatArray stack = FloatArray.stack(List.of(frame));
        if (selection.name(Role.SOLVER).isPresent() || selection.weights().isPresent()) {
            return Started.on(stack, Pipeline.open(plugins, setup, selection, notes), listener);
        }
        Selection lenient = selection.lenient(plugins);
        List<SolverProvider> candidates = plugins.all(Role.SOLVER).stream()
                .filter(solver -> solver.rank() > 0)
                .sorted(Comparator.comparingInt(SolverProvider::rank).reversed())
                .toList();
        for (SolverProvider solver : candidates) {
            boolean last = solver.equals(candidates.get(candidates.size() - 1));
            Optional<ChosenWeights> weights = ChosenWeights.shipped(solver, setup);
            Optional<String> reason = solver.objection(setup).or(() -> objection(solver, weights, setup, last));
            if (reason.isEmpty()) {
                Pipeline pipeline =
                        new Pipeline(plugins, setup, lenient.with(Role.SOLVER, solver.name()), weights, notes);
                Started trial = Started.on(stack, pipeline, listener);
                reason = last && weights.isEmpty() ? Optional.empty() : misfit(trial, stack);
                if (reason.isEmpty()) {
                    notes.accept("auto takes " + solver.name() + ".");
                    return trial;
                }
                trial.close();
            }
            notes.accept("auto passes over " + solver.name() + ": " + reason.get() + ".");
        }
        throw new InputException(
                "No installed solver suits this data by itself. Name one with --solver, or add patina-solver-direct to the plug-in folder.");
    }

    private static Optional<String> objection(
            SolverProvider solver, Optional<ChosenWeights> weights, Setup setup, boolean last) {
        if (solver instanceof TrainableSolverProvider) {
            return weights.isEmpty()
                    ? Optional.of("it ships no weights")
                    : weights.get().departure().map(reason -> "its weights do not know this setup (" + reason + ")");
        }
        boolean unmodelled = setup.waves() == Waves.SLICE && setup.transducer().isEmpty();
        return Objections.unless(last || !unmodelled, "fitting a measured scan needs the transducer's response");
    }

    private static Optional<String> misfit(Started trial, FloatArray stack) {
        double residual = trial.first().residuals().get(0);
        if (residual <= MODEL_ERROR) {
            return Optional.empty();
        }
        double noise = trial.pipeline().leastResidual(stack, trial.first().images());
        double allowed = Math.min(LARGEST_RESIDUAL, NOISE_FACTOR * noise + MODEL_ERROR);
        return Objections.unless(
                residual <= allowed,
                String.format(
                        Locale.ROOT,
                        "its image leaves %.0f %% of the data unexplained, where %.0f %% could pass as noise",
                        100 * residual,
                        100 * allowed));
    }
}
