package patina.pipeline;

import com.google.common.base.Suppliers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import patina.engine.Problem;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolverProvider;

/**
 * Tries the solvers in order of rank, and takes the first whose weights know the setup and whose image explains a frame
 * of the data. The last one, unless it is learned, is taken as it is.
 */
public final class AutoSolver {
    private static final String UNEXPLAINED =
            "Warning: no image that was tried explains the data, so do not trust this one." + LastCheck.CAUSES;

    private AutoSolver() {}

    /** A solver, and what it made of the frame on which it was chosen, if it was tried on one. */
    public record Chosen(PreparedSolver solver, Optional<PreparedSolver.Outcome> trial) {}

    /**
     * Prepares the solver that the selection names or its weights are for; otherwise chooses one, and says why. The listener
     * hears each solver that is tried, from iterate 1 on.
     *
     * @param spectral whether the frames are at several wavelengths, whose ratios matter
     */
    public static Chosen choose(
            Plugins plugins,
            Setup setup,
            Selection selection,
            Supplier<FloatArray> sample,
            boolean spectral,
            Solver.Listener listener,
            Monitor monitor) {
        if (selection.namesSolver()) {
            PreparedSolver named = PreparedSolver.open(plugins, setup, selection, monitor::note);
            named.caveatAboutRatios()
                    .filter(reason -> spectral)
                    .ifPresent(reason -> monitor.note("Warning: " + reason + ". For sO2, take tv or direct."));
            return new Chosen(named, Optional.empty());
        }
        FloatArray frame = sample.get();
        FloatArray stack = FloatArray.stack(List.of(frame));
        Selection lenient = selection.lenient(plugins);
        List<SolverProvider> candidates = plugins.all(Role.SOLVER).stream()
                .filter(solver -> solver.rank() > 0)
                .sorted(Comparator.comparingInt(SolverProvider::rank).reversed())
                .toList();
        Supplier<Optional<String>> coarse = Suppliers.memoize(() ->
                Problem.of(setup).gainsByCoarsening() ? Verdict.onTrial(plugins, setup, frame) : Optional.empty());
        Optional<String> pixels = Verdict.onPixels(setup, frame);
        boolean unexplained = false;
        Optional<String> hopeless = Optional.empty();
        for (SolverProvider solver : candidates) {
            boolean last = solver.equals(candidates.get(candidates.size() - 1));
            Optional<ChosenWeights> weights =
                    solver.objection(setup).isEmpty() ? ChosenWeights.shipped(solver, setup) : Optional.empty();
            Optional<String> reason = solver.objection(setup).or(() -> objection(plugins, solver, weights));
            boolean unsuited = reason.isPresent();
            reason = last
                    ? reason
                    : reason.or(() -> pixels)
                            .or(() -> spectral && weights.isPresent() ? Verdict.onRatios(setup) : Optional.empty());
            boolean general = weights.isPresent()
                    && weights.flatMap(ChosenWeights::domain).isEmpty();
            if (reason.isEmpty() && general && !last) {
                reason = Verdict.onViews(setup);
                unsuited = reason.isPresent();
            }
            boolean slow = weights.flatMap(ChosenWeights::domain).isEmpty()
                    && selection.name(Role.FORWARD).isEmpty();
            reason = reason.isPresent() || last ? reason : hopeless;
            if (reason.isEmpty() && !last && slow) {
                reason = coarse.get();
                unexplained |= reason.isPresent();
            }
            if (reason.isEmpty()) {
                PreparedSolver prepared = new PreparedSolver(
                        plugins, setup, lenient.with(Role.SOLVER, solver.name()), weights, monitor::note);
                PreparedSolver.Outcome trial = tried(prepared, stack, listener);
                boolean unjudged = last && weights.isEmpty();
                reason = unjudged
                        ? Optional.empty()
                        : Verdict.on(prepared, trial, stack)
                                .or(() -> general ? Verdict.onDetail(prepared, trial, stack) : Optional.empty());
                if (reason.isEmpty()) {
                    monitor.routine("auto takes " + solver.name() + ".");
                    if (unjudged && unexplained) {
                        monitor.note(UNEXPLAINED);
                    }
                    return new Chosen(prepared, Optional.of(trial));
                }
                unexplained = true;
                if (slow && trial.residuals().get(0) > LastCheck.HOPELESS) {
                    hopeless =
                            Optional.of("it would fit the same model as " + solver.name() + ", which explains nothing");
                }
                prepared.close();
            }
            Consumer<String> tell = unsuited ? monitor::routine : monitor::note;
            tell.accept("auto passes over " + solver.name() + ": " + reason.get() + ".");
        }
        throw new InputException(
                "No installed solver suits this data by itself. Name one with --solver, or add patina-solver-direct to the plug-in folder.");
    }

    private static PreparedSolver.Outcome tried(PreparedSolver solver, FloatArray stack, Solver.Listener listener) {
        try {
            return solver.reconstruct(stack, listener);
        } catch (RuntimeException e) {
            solver.close();
            throw e;
        }
    }

    /** Tells whether the selection's solver would make use of a response that was estimated from the scan. */
    static boolean fitsAnyResponse(Plugins plugins, Selection selection) {
        return selection
                .name(Role.SOLVER)
                .or(selection::solverOfWeights)
                .map(each -> Stream.of(plugins.named(Role.SOLVER, each)))
                .orElseGet(() -> plugins.all(Role.SOLVER).stream().filter(solver -> solver.rank() > 0))
                .anyMatch(solver -> solver.fitsData()
                        && (!(solver instanceof TrainableSolverProvider learned) || learned.servesAnySetup()));
    }

    private static Optional<String> objection(Plugins plugins, SolverProvider solver, Optional<ChosenWeights> weights) {
        if (!(solver instanceof TrainableSolverProvider)) {
            return Optional.empty();
        } else if (weights.isEmpty()) {
            return Optional.of("it ships no weights");
        }
        List<Setting> installed = plugins.entries().stream()
                .map(entry -> new Setting(entry.role().key(), entry.extension().name()))
                .toList();
        return weights.get()
                .departure()
                .map(reason -> "its weights do not know this setup (" + reason + ")")
                .or(() -> weights.get().weights().architecture().components().stream()
                        .filter(needed -> !installed.contains(needed))
                        .map(needed -> "its weights need " + needed + ", which is not installed")
                        .findFirst());
    }
}
