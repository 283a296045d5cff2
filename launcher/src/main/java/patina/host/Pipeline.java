package patina.host;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.saved.Architecture;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** A named solver, ready for data: weights loaded, time resampled to what they know, and the residual reported. */
public final class Pipeline implements AutoCloseable {
    private final Setup setup;
    private final Run run;
    private final Solver solver;
    private final LinearMap resampling;
    private final ForwardModel judge;
    private final Optional<ChosenWeights> weights;

    /**
     * A reconstructed stack.
     *
     * @param images the images, frames first
     * @param residuals {@code |A x - y| / |y|} for each frame
     */
    public record Outcome(FloatArray images, List<Double> residuals) {}

    /** Builds the solver that the selection names, or else the one that its weights are for. */
    public static Pipeline open(Plugins plugins, Setup setup, Selection selection, Consumer<String> warnings) {
        Optional<ChosenWeights> given = selection.weights().map(file -> ChosenWeights.read(file, setup));
        SolverProvider solver = plugins.named(
                Role.SOLVER,
                selection
                        .name(Role.SOLVER)
                        .or(() -> given.map(ChosenWeights::solverName))
                        .orElseThrow());
        Optional<ChosenWeights> weights = given.or(() -> ChosenWeights.shipped(solver, setup));
        if (weights.isEmpty() && solver instanceof TrainableSolverProvider) {
            throw new InputException(
                    "The solver '%s' ships no weights. Make some with 'patina train', and give them with --weights.",
                    solver.name());
        }
        weights.ifPresent(chosen -> chosen.check(solver, setup));
        return new Pipeline(plugins, setup, selection.with(Role.SOLVER, solver.name()), weights, warnings);
    }

    Pipeline(
            Plugins plugins,
            Setup setup,
            Selection selection,
            Optional<ChosenWeights> weights,
            Consumer<String> warnings) {
        this.setup = setup;
        this.weights = weights;
        Setup solved = weights.map(chosen -> Envelope.resampled(chosen.weights().setup(), setup))
                .orElse(setup);
        resampling = solved.equals(setup)
                ? LinearMap.identity()
                : Sinc.resample(setup.time(), solved.time(), setup.sensor().shape().length);
        run = new Run(plugins, solved, selection, weights.map(ChosenWeights::weights), warnings);
        try {
            solver = run.solver();
            judge = selection.name(Role.FORWARD).isPresent() ? run.forward() : run.accurateForward();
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

    /** Returns how many frames to give {@link #reconstruct} at once: enough to share overheads, few enough for a cache. */
    public int batchSize() {
        return Math.max(
                1, Math.min(8, 4 * 80 * 128 / FloatArray.count(setup.grid().shape())));
    }

    /** Reconstructs a stack of frames. */
    public Outcome reconstruct(FloatArray frames, Solver.Listener listener) {
        return Scope.value(() -> {
            NDArray data = resampling.apply(Tensors.of(run.manager(), frames));
            NDArray images = solver.reconstruct(data, listener);
            NDArray misfit = judge.apply(images).sub(data);
            List<Double> residuals = IntStream.range(0, frames.size(0))
                    .mapToObj(i -> ratio(Tensors.norm(misfit.get(i)), Tensors.norm(data.get(i))))
                    .toList();
            return new Outcome(Tensors.toArray(images), residuals);
        });
    }

    /** Returns the relative residual that is left when an image may change freely to fit a frame: the level of noise. */
    double leastResidual(FloatArray frame, FloatArray image) {
        return Scope.value(() -> {
            NDArray data = resampling.apply(Tensors.of(run.manager(), frame));
            NDArray residual = data.sub(judge.apply(Tensors.of(run.manager(), image)));
            return ratio(LeastSquares.remainder(judge, residual), Tensors.norm(data));
        });
    }

    private static double ratio(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }

    @Override
    public void close() {
        run.close();
    }
}
