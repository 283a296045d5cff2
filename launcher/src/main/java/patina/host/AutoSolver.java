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
import patina.storage.Weights;

/**
 * Tries the solvers in order of rank, and takes the first whose weights know the setup and whose image explains a frame
 * of the data. The last one is taken as it is.
 */
public final class AutoSolver {
    /** A residual may exceed the noise by this factor, since a fit without a prior takes up part of the noise too. */
    private static final double NOISE_FACTOR = 1.5;

    /** What a grid model leaves of sharp images, or a sound speed that is one percent off. */
    private static final double MODEL_ERROR = 0.1;

    private static final double LARGEST_RESIDUAL = 0.6;

    private AutoSolver() {}

    /** Returns the solver that the selection names or its weights are for; otherwise chooses one, and says why. */
    public static Pipeline open(
            Plugins plugins,
            Setup setup,
            Selection selection,
            FloatArray frame,
            Solver.Listener trials,
            Consumer<String> notes) {
        Optional<String> named = selection.name(Role.SOLVER).or(() -> selection
                .weights()
                .flatMap(file -> Weights.read(file).architecture().component(Role.SOLVER.key())));
        if (named.isPresent()) {
            return new Pipeline(plugins, setup, selection.with(Role.SOLVER, named.get()), notes);
        }
        Selection lenient = selection.lenient(plugins);
        List<SolverProvider> candidates = plugins.all(Role.SOLVER).stream()
                .filter(solver -> solver.rank() > 0)
                .sorted(Comparator.comparingInt(SolverProvider::rank).reversed())
                .toList();
        for (SolverProvider solver : candidates) {
            boolean last = solver.equals(candidates.get(candidates.size() - 1));
            Optional<String> reason = objection(solver, setup, last);
            if (reason.isEmpty()) {
                Pipeline pipeline = new Pipeline(plugins, setup, lenient.with(Role.SOLVER, solver.name()), notes);
                reason = last && !(solver instanceof TrainableSolverProvider)
                        ? Optional.empty()
                        : misfit(pipeline, frame, trials);
                if (reason.isEmpty()) {
                    notes.accept("auto takes " + solver.name() + ".");
                    return pipeline;
                }
                pipeline.close();
            }
            notes.accept("auto passes over " + solver.name() + ": " + reason.get() + ".");
        }
        throw new InputException(
                "No installed solver suits this data by itself. Name one with --solver, or add patina-solver-direct to the plug-in folder.");
    }

    private static Optional<String> objection(SolverProvider solver, Setup setup, boolean last) {
        if (solver instanceof TrainableSolverProvider trainable) {
            return solver.objection(setup).or(() -> ChosenWeights.shipped(trainable, setup)
                    .map(chosen ->
                            chosen.departure().map(reason -> "its weights do not know this setup (" + reason + ")"))
                    .orElse(Optional.of("it ships no weights")));
        }
        boolean unmodelled = setup.waves() == Waves.SLICE && setup.transducer().isEmpty();
        return solver.objection(setup)
                .or(() -> Objections.unless(
                        last || !unmodelled, "fitting a measured scan needs the transducer's response"));
    }

    private static Optional<String> misfit(Pipeline pipeline, FloatArray frame, Solver.Listener listener) {
        FloatArray stack = FloatArray.stack(List.of(frame));
        Pipeline.Outcome outcome;
        try {
            outcome = pipeline.reconstruct(stack, listener);
        } catch (RuntimeException e) {
            pipeline.close();
            throw e;
        }
        double residual = outcome.residuals().get(0);
        double allowed = residual <= MODEL_ERROR
                ? MODEL_ERROR
                : Math.min(
                        LARGEST_RESIDUAL, NOISE_FACTOR * pipeline.leastResidual(stack, outcome.images()) + MODEL_ERROR);
        return Objections.unless(
                residual <= allowed,
                String.format(
                        Locale.ROOT,
                        "its image leaves %.0f %% of the data unexplained, where %.0f %% could pass as noise",
                        100 * residual,
                        100 * allowed));
    }
}
