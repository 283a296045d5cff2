package patina.pipeline;

import com.google.common.base.Suppliers;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.engine.Memory;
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

/** Gathers what the solvers declare and runs their trials on a frame, for a {@link SolverRanking}. */
public final class AutoSolver implements SolverRanking.Trials {
    private final Plugins plugins;
    private final Setup setup;
    private final Selection selection;
    private final FloatArray frame;
    private final Solver.Listener listener;
    private final Monitor monitor;
    private final Supplier<Optional<String>> coarse;
    private final Map<String, Optional<ChosenWeights>> shipped = new HashMap<>();
    private @Nullable Chosen passed;

    private AutoSolver(
            Plugins plugins,
            Setup setup,
            Selection selection,
            FloatArray frame,
            Solver.Listener listener,
            Monitor monitor) {
        this.plugins = plugins;
        this.setup = setup;
        this.selection = selection;
        this.frame = frame;
        this.listener = listener;
        this.monitor = monitor;
        coarse = Suppliers.memoize(() ->
                Problem.of(setup).gainsByCoarsening() ? Verdict.onTrial(plugins, setup, frame) : Optional.empty());
    }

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
        return new AutoSolver(plugins, setup, selection.lenient(plugins), sample.get(), listener, monitor)
                .choose(spectral);
    }

    private Chosen choose(boolean spectral) {
        List<SolverProvider> solvers = plugins.all(Role.SOLVER).stream()
                .filter(solver -> solver.rank() > 0)
                .sorted(Comparator.comparingInt((SolverProvider solver) -> solver.rankFor(setup))
                        .reversed())
                .toList();
        Supplier<Optional<String>> pixels = Suppliers.memoize(() -> Verdict.onPixels(setup, frame));
        SolverRanking.Ranking ranking = SolverRanking.of(
                solvers.stream()
                        .map(solver ->
                                candidate(solver, solver.equals(solvers.get(solvers.size() - 1)), pixels, spectral))
                        .toList(),
                Memory.available(),
                this);
        for (SolverRanking.Rejection rejection : ranking.rejections()) {
            Consumer<String> tell = rejection.routine() ? monitor::detail : monitor::note;
            tell.accept("auto passes over " + rejection.solver() + ": " + rejection.reason() + ".");
        }
        if (passed == null) {
            throw new InputException(
                    "No installed solver suits this data by itself. Name one with --solver, or add patina-solver-direct to the plug-in folder.");
        }
        monitor.routine("auto takes " + passed.solver.solverName() + ".");
        if (ranking.unexplained()
                && ranking.rejections().size() == solvers.size() - 1
                && passed.solver.weightsSource().isEmpty()) {
            monitor.note(SolverRanking.UNEXPLAINED);
        }
        return passed;
    }

    private SolverRanking.Candidate candidate(
            SolverProvider solver, boolean last, Supplier<Optional<String>> pixels, boolean spectral) {
        Optional<ChosenWeights> weights =
                solver.objection(setup).isEmpty() ? ChosenWeights.shipped(solver, setup) : Optional.empty();
        shipped.put(solver.name(), weights);
        return new SolverRanking.Candidate(
                solver.name(),
                solver.objection(setup)
                        .or(() -> objection(plugins, solver, weights))
                        .or(() -> servesAny(weights) && !last ? Verdict.onViews(setup) : Optional.empty()),
                () -> pixels.get()
                        .or(() -> spectral && weights.isPresent() ? Verdict.onRatios(setup) : Optional.empty()),
                solver.bytesFor(setup),
                weights.flatMap(ChosenWeights::domain).isEmpty()
                        && selection.name(Role.FORWARD).isEmpty());
    }

    private static boolean servesAny(Optional<ChosenWeights> weights) {
        return weights.filter(chosen -> chosen.domain().isEmpty()).isPresent();
    }

    @Override
    public Optional<String> coarse() {
        return coarse.get();
    }

    /** The last solver, unless it is learned, is taken as it is. */
    @Override
    public SolverRanking.Trial run(String solver, boolean last) {
        Optional<ChosenWeights> weights = shipped.getOrDefault(solver, Optional.empty());
        FloatArray stack = FloatArray.stack(List.of(frame));
        PreparedSolver prepared = null;
        try {
            prepared = new PreparedSolver(plugins, setup, selection.with(Role.SOLVER, solver), weights, monitor::note);
            PreparedSolver.Outcome trial = prepared.reconstruct(stack, listener);
            Optional<String> fault = last && weights.isEmpty() ? Optional.empty() : Verdict.on(prepared, trial, stack);
            fault = fault.isEmpty() && servesAny(weights) ? Verdict.onDetail(prepared, trial, stack) : fault;
            if (fault.isEmpty()) {
                passed = new Chosen(prepared, Optional.of(trial));
                return SolverRanking.Trial.PASSED;
            }
            return new SolverRanking.Trial(fault, true, trial.residuals().get(0) > LastCheck.HOPELESS);
        } catch (InputException refusal) {
            if (last || !Memory.isShortage(refusal)) {
                throw refusal;
            }
            return new SolverRanking.Trial(Optional.of("it would not fit in memory"), false, false);
        } finally {
            if (passed == null && prepared != null) {
                prepared.close();
            }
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
