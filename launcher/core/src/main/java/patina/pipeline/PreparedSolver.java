package patina.pipeline;

import ai.djl.ndarray.NDArray;
import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import patina.engine.Coherence;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Memory;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.saved.Architecture;
import patina.saved.Weights;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.InputException;
import patina.spi.PointSensor;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** A named solver, ready for data: weights loaded, the data arranged as they know it, and the residual reported. */
public final class PreparedSolver implements AutoCloseable {
    private final Run run;
    private Solver solver;
    private final LinearMap arrangement;
    private final Supplier<ForwardModel> residualModel;
    private final Supplier<LinearMap> window;
    private final boolean fits;
    private final boolean windowed;
    private final Setup solved;
    private final int recorded;
    private final Optional<ChosenWeights> weights;

    /**
     * A reconstructed stack.
     *
     * @param images the images, frames first
     * @param residuals {@code |A x - y| / |y|} for each frame that was judged; for a scanner's data, within its {@link FitWindow}
     * @param coherences the {@link Coherence} of each of those frames, if a fit leaves it open whether any of them is noise, and else none
     */
    public record Outcome(FloatArray images, List<Double> residuals, List<Double> coherences) {}

    /** Builds the solver that the selection names, or else the one that its weights are for. */
    public static PreparedSolver open(Plugins plugins, Setup setup, Selection selection, Consumer<String> warnings) {
        Optional<Weights> given = selection.weights().map(Weights::read);
        SolverProvider solver = plugins.named(
                Role.SOLVER,
                selection
                        .name(Role.SOLVER)
                        .or(() -> given.flatMap(each -> each.architecture().component(Role.SOLVER.key())))
                        .orElse(""));
        Optional<ChosenWeights> weights = given.map(each -> ChosenWeights.of(
                        selection.weights().orElseThrow().getFileName().toString(),
                        () -> Plan.digest(selection.weights().orElseThrow()),
                        each,
                        solver,
                        setup))
                .or(() -> ChosenWeights.shipped(solver, setup));
        if (weights.isEmpty() && solver instanceof TrainableSolverProvider) {
            throw new InputException(
                    "The solver '%s' ships no weights. Make some with 'patina train', and give them with --weights.",
                    solver.name());
        }
        weights.ifPresent(chosen -> chosen.check(solver, setup));
        return new PreparedSolver(plugins, setup, selection.with(Role.SOLVER, solver.name()), weights, warnings);
    }

    PreparedSolver(
            Plugins plugins,
            Setup setup,
            Selection selection,
            Optional<ChosenWeights> weights,
            Consumer<String> warnings) {
        this.weights = weights;
        recorded = FloatArray.count(setup.dataShape());
        Optional<Setup> trained = weights.flatMap(ChosenWeights::domain);
        SolverProvider provider =
                plugins.named(Role.SOLVER, selection.name(Role.SOLVER).orElseThrow());
        fits = provider.fitsData();
        Memory.requireFor(setup.grid(), provider.bytesFor(setup), "The solver '" + provider.name() + "'");
        Problem whole = Problem.of(setup);
        Problem problem = trained.map(known -> TrainingDomain.arranged(known, whole))
                .orElseGet(() -> provider.takesShortenedRecord() ? whole.shortened() : whole);
        solved = problem.setup();
        run = new Run(plugins, solved, selection, weights.map(ChosenWeights::weights), warnings);
        try {
            arrangement = problem.arrangement(run.manager());
            solver = run.solver();
            // Patina's own rough models have a rank. One without is a plug-in's, which knows its physics best.
            boolean own = run.architecture()
                    .component(Role.FORWARD.key())
                    .filter(name -> plugins.named(Role.FORWARD, name).rank() == 0)
                    .isPresent();
            residualModel = Suppliers.memoize(
                    own || selection.name(Role.FORWARD).isPresent() ? run::forward : run::accurateForward);
            windowed = FitWindow.isNeeded(solved);
            window = Suppliers.memoize(
                    () -> windowed ? new FitWindow(solved).asMap(run.manager()) : LinearMap.identity());
            if (!selection.settings().isEmpty()) {
                // Some of them may be the forward model's.
                buildResidualModel();
            }
            run.checkSettings();
            weights.ifPresent(chosen -> chosen.load((TrainableSolver) solver, run.architecture(), warnings));
        } catch (RuntimeException e) {
            run.close();
            throw e;
        }
    }

    /** Returns the solver's name. */
    public String solverName() {
        return architecture().component(Role.SOLVER.key()).orElseThrow();
    }

    /** Returns the components and their options. */
    public Architecture architecture() {
        return run.architecture();
    }

    /** Returns where the weights are from, if there are any. */
    public Optional<String> weightsSource() {
        return weights.map(ChosenWeights::source);
    }

    /** Returns the SHA-256 of the weights' file, if there is one. */
    public Optional<String> weightsDigest() {
        return weights.map(chosen -> chosen.digest().get());
    }

    /** Returns why its images at several wavelengths may have the wrong ratios, if they may. */
    public Optional<String> caveatAboutRatios() {
        return weights.flatMap(learned -> Verdict.onRatios(solved));
    }

    /** Tells whether the solver fits the data, so that a residual adds little to its time. */
    public boolean fitsData() {
        return fits;
    }

    /** Returns how many frames to give {@link #reconstruct} at once: enough to share overheads, few enough for the memory. */
    public int batchSize() {
        int pixels = FloatArray.count(solved.grid().shape());
        // The operators for a scanner take up to 16 frames for little more than the price of one.
        return Math.max(
                1,
                FitWindow.isScanners(solved) || solved.sensor() instanceof PointSensor
                        ? Math.min(16, (1 << 22) / Math.max(pixels, recorded / 4))
                        : Math.min(8, 4 * 80 * 128 / pixels));
    }

    /** Lets the solver start from what it makes of some frames, wherever others resemble them. Tells whether it does. */
    boolean share(List<FloatArray> samples) {
        Solver alone = solver;
        solver = solver.near(arrangement.apply(Tensors.stack(run.manager(), samples)));
        return !solver.equals(alone);
    }

    /** Reconstructs a stack of frames. */
    public Outcome reconstruct(FloatArray frames, Solver.Listener listener) {
        return reconstruct(() -> Tensors.of(run.manager(), frames), frames.size(0), listener);
    }

    /** Reconstructs some frames, and gives the residuals of the first few. */
    public Outcome reconstruct(List<FloatArray> frames, int judged, Solver.Listener listener) {
        return reconstruct(() -> Tensors.stack(run.manager(), frames), judged, listener);
    }

    private Outcome reconstruct(Supplier<NDArray> frames, int judged, Solver.Listener listener) {
        if (judged > 0) {
            // Tables must not be made inside a scope.
            buildResidualModel();
        }
        return Scope.value(() -> {
            NDArray data = arrangement.apply(frames.get());
            NDArray images = solver.reconstruct(data, listener);
            return judged == 0
                    ? new Outcome(Tensors.toArray(images), List.of(), List.of())
                    : judge(images, data.get(":{}", judged));
        });
    }

    @SuppressWarnings("ReturnValueIgnored") // The supplier keeps what it builds.
    private void buildResidualModel() {
        residualModel.get();
    }

    /** Judges as many of the images as there are frames of data. */
    private Outcome judge(NDArray images, NDArray data) {
        NDArray wanted = window.get().apply(run.conditioning().apply(data));
        NDArray misfit = window.get()
                .apply(residualModel.get().apply(images.get(":{}", data.size(0))))
                .sub(wanted);
        List<Double> residuals = IntStream.range(0, (int) data.size(0))
                .mapToObj(i -> ratio(Tensors.norm(misfit.get(i)), Tensors.norm(wanted.get(i))))
                .toList();
        boolean doubtful = fits && residuals.stream().anyMatch(LastCheck::isDoubtful);
        return new Outcome(
                Tensors.toArray(images),
                residuals,
                doubtful ? Coherence.ofEach(residualModel.get(), wanted) : List.of());
    }

    /** Tells whether its residuals are taken within a {@link FitWindow}. */
    boolean isWindowed() {
        return windowed;
    }

    /** Returns the relative residual that is left when an image may change freely to fit a frame: the level of noise. */
    double leastResidual(FloatArray frame, FloatArray image) {
        return Scope.value(() -> {
            NDArray data = conditioned(frame);
            NDArray residual = data.sub(residualModel.get().apply(Tensors.of(run.manager(), image)));
            return ratio(LeastSquares.remainder(residualModel.get(), residual), Tensors.norm(data));
        });
    }

    /** Returns the relative residual of the inverse's image, at its best gain. */
    double directResidual(FloatArray frame) {
        return Scope.value(() -> {
            NDArray data = conditioned(frame);
            NDArray wanted = window.get().apply(data);
            return QuickFit.leftBy(
                    window.get()
                            .apply(residualModel
                                    .get()
                                    .apply(run.referenceInverse().apply(wanted))),
                    wanted);
        });
    }

    /** Returns the direct image of what an image leaves of a frame. Both are stacks of one. */
    FloatArray directOfResidual(FloatArray frame, FloatArray image) {
        return Scope.value(() -> Tensors.toArray(run.referenceInverse()
                        .apply(window.get()
                                .apply(conditioned(frame)
                                        .sub(residualModel.get().apply(Tensors.of(run.manager(), image))))))
                .frame(0));
    }

    private NDArray conditioned(FloatArray frames) {
        return arrangement.then(run.conditioning()).apply(Tensors.of(run.manager(), frames));
    }

    private static double ratio(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }

    @Override
    public void close() {
        run.close();
    }
}
