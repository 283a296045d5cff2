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
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TrainableSolver;
import patina.storage.Architecture;
import patina.storage.Parameters;

/** A named solver, ready for data: weights loaded, time resampled to what they know, and the residual reported. */
public final class Pipeline implements AutoCloseable {
    private static final int LEAST_SQUARES_STEPS = 10;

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

    /** Builds the solver that the selection names. */
    public Pipeline(Plugins plugins, Setup setup, Selection selection, Consumer<String> warnings) {
        this.setup = setup;
        weights = ChosenWeights.choose(
                plugins.named(Role.SOLVER, selection.name(Role.SOLVER).orElseThrow()), setup, selection);
        Setup solved = weights.map(chosen -> Envelope.resampled(chosen.weights().setup(), setup))
                .orElse(setup);
        resampling = solved.equals(setup)
                ? LinearMap.identity()
                : Sinc.resample(setup.time(), solved.time(), setup.sensor().shape().length);
        run = new Run(
                plugins,
                solved,
                selection,
                weights.map(chosen -> chosen.weights().architecture()).orElse(Run.UNTRAINED),
                warnings);
        try {
            solver = run.solver();
            judge = selection.name(Role.FORWARD).isPresent() ? run.forward() : run.accurateForward();
            run.checkSettings();
            selection.name(Role.INVERSE).ifPresent(name -> plugins.named(Role.INVERSE, name));
            if (weights.isPresent()) {
                load(weights.get(), (TrainableSolver) solver, run, warnings);
            }
        } catch (RuntimeException e) {
            run.close();
            throw e;
        }
    }

    private static void load(ChosenWeights chosen, TrainableSolver solver, Run run, Consumer<String> warnings) {
        Parameters.load(solver.parameters(), chosen.weights().tensors(), chosen.source());
        chosen.departure()
                .ifPresent(reason -> warnings.accept(
                        "This setup is new to the weights in " + chosen.source() + ": " + reason + "."));
        for (Setting trained : chosen.weights().architecture().components()) {
            run.architecture(List.of())
                    .component(trained.key())
                    .filter(name -> !name.equals(trained.value()))
                    .ifPresent(name -> warnings.accept(
                            "The weights were trained with " + trained.value() + ", but run with " + name + "."));
        }
    }

    /** Returns the solver's name. */
    public String solverName() {
        return architecture().component(Role.SOLVER.key()).orElseThrow();
    }

    /** Returns the components and their options. */
    public Architecture architecture() {
        return run.architecture(solver instanceof TrainableSolver trainable ? trainable.derivedSettings() : List.of());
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
            // Conjugate gradients on the normal equations.
            NDArray direction = judge.adjoint(residual);
            double slope = Tensors.dot(direction, direction);
            for (int k = 0; k < LEAST_SQUARES_STEPS && slope > 0; k++) {
                try (NDArray change = judge.apply(direction)) {
                    residual.subi(change.muli(ratio(slope, Tensors.dot(change, change))));
                }
                try (NDArray gradient = judge.adjoint(residual)) {
                    double next = Tensors.dot(gradient, gradient);
                    direction.muli(next / slope).addi(gradient);
                    slope = next;
                }
            }
            return ratio(Tensors.norm(residual), Tensors.norm(data));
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
