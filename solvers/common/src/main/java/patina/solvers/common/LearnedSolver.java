package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import patina.engine.Scope;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Inverse;
import patina.spi.Iterate;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.Setting;
import patina.spi.TrainableSolver;

/**
 * Runs loops one after another from the inverse of the data. Each frame is divided by the peak of that first image and
 * multiplied back at the end, so networks see one range and results scale with the data. Images are clipped at zero.
 *
 * <p>In training each loop gets the loss on its own last image, and starts from the one before as from a constant. The
 * last clip passes gradients as if it were not there, so that a pixel which is wrongly negative learns to rise. Where the
 * loss has a slope at a clipped pixel, the gradient therefore differs from the true one.
 */
public final class LearnedSolver implements TrainableSolver {
    private final UnaryOperator<NDArray> firstImage;
    private final Start start;
    private final List<Loop> loops;
    private final List<Parameter> parameters;
    private final Extras extras;

    /** Makes the first state. */
    @FunctionalInterface
    public interface Start {
        /** The state that holds the image alone. */
        Start IMAGE = (image, data) -> new NDList(image);

        /** Returns the state for the first image. */
        NDList of(NDArray image, NDArray data);
    }

    /** What only some schemes have. */
    public interface Extras {
        /** A scheme without any. */
        Extras NONE = new Extras() {};

        /** Returns the dual variable in a state. */
        default Optional<NDArray> dual(NDList state) {
            return Optional.empty();
        }

        /** Returns a further term of the training loss, as a scalar, for a reconstructed image and its data. */
        default Optional<BinaryOperator<NDArray>> penalty() {
            return Optional.empty();
        }

        /** See {@link TrainableSolver#derivedSettings}. */
        default List<Setting> derivedSettings() {
            return List.of();
        }
    }

    /** Makes a solver of one loop and no extras. */
    public LearnedSolver(Inverse inverse, Start start, Loop loop, List<Parameter> parameters) {
        this(inverse, start, List.of(loop), parameters, Extras.NONE);
    }

    /** Makes a solver of several loops. */
    public LearnedSolver(Inverse inverse, Start start, List<Loop> loops, List<Parameter> parameters, Extras extras) {
        this(start, loops, parameters, extras, inverse::apply);
    }

    /** Makes a solver of one loop, whose first image may come from any map that scales with the data. */
    public static LearnedSolver startingFrom(
            UnaryOperator<NDArray> firstImage, Start start, Loop loop, List<Parameter> parameters) {
        return new LearnedSolver(start, List.of(loop), parameters, Extras.NONE, firstImage);
    }

    private LearnedSolver(
            Start start,
            List<Loop> loops,
            List<Parameter> parameters,
            Extras extras,
            UnaryOperator<NDArray> firstImage) {
        this.firstImage = firstImage;
        this.start = start;
        this.loops = List.copyOf(loops);
        this.parameters = List.copyOf(parameters);
        this.extras = extras;
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            Scaled problem = scale(data);
            int limit = loops.stream().mapToInt(Loop::iterations).sum();
            AtomicInteger number = new AtomicInteger();
            Consumer<NDList> report = state -> Scope.run(() -> {
                Iterate iterate = Iterate.of(number.incrementAndGet(), limit, problem.image(state));
                listener.accept(extras.dual(state)
                        .map(dual -> iterate.withDual(dual.mul(Tensors.forEachFrame(problem.peaks(), dual))))
                        .orElse(iterate));
            });
            NDList state = problem.start();
            for (Loop loop : loops) {
                state = loop.run(state, problem.data(), report);
            }
            return problem.image(state);
        });
    }

    @Override
    public double addGradients(NDArray data, Loss loss, NDList gradients) {
        NDList arrays = new NDList(parameters.stream().map(Parameter::array).toList());
        arrays.stream().filter(array -> !array.hasGradient()).forEach(array -> array.setRequiresGradient(true));
        try (NDManager kept = data.getManager().newSubManager()) {
            return Scope.value(() -> {
                Scaled problem = scale(data);
                Scored scored = new Scored(problem, loss, kept);
                for (Loop loop : loops) {
                    loop.backpropagate(scored.state, problem.data(), scored, arrays, gradients);
                }
                extras.penalty().ifPresent(penalty -> {
                    try (Tape tape = Tape.open(kept)) {
                        NDArray term = penalty.apply(scored.state.head(), problem.data());
                        tape.addGradients(new NDList(term), new NDList(term.onesLike()), arrays, gradients);
                        scored.value += Tensors.value(term);
                    }
                });
                return scored.value;
            });
        }
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<Setting> derivedSettings() {
        return extras.derivedSettings();
    }

    private Scaled scale(NDArray data) {
        NDArray image = firstImage.apply(data);
        NDArray peaks = Tensors.peaks(image);
        NDArray divisor = peaks.maximum(Float.MIN_NORMAL);
        NDArray scaled = data.div(Tensors.forEachFrame(divisor, data));
        return new Scaled(start.of(image.div(divisor), scaled), scaled, peaks);
    }

    private record Scaled(NDList start, NDArray data, NDArray peaks) {
        /** Clips the values at zero, but not their gradient. */
        NDArray image(NDList state) {
            NDArray x = state.head();
            return x.sub(Tensors.detach(x).minimum(0)).mul(peaks);
        }
    }

    /** Takes the loss at the end of a loop, and remembers it with the state for the next loop. */
    private static final class Scored implements Loop.Ending {
        private final Scaled problem;
        private final Loss loss;
        private final NDManager kept;
        private NDList state;
        private double value;

        Scored(Scaled problem, Loss loss, NDManager kept) {
            this.problem = problem;
            this.loss = loss;
            this.kept = kept;
            state = problem.start();
        }

        @Override
        public NDList cotangent(NDList last) {
            state = new NDList(last.stream()
                    .map(array -> Scope.constant(kept, () -> Tensors.detach(array)))
                    .toList());
            NDList cotangent = Tape.zerosLike(last);
            try (Tape tape = Tape.open(kept)) {
                NDList input = tape.watch(last);
                NDArray scalar = loss.of(problem.image(input));
                value = Tensors.value(scalar);
                tape.addGradients(new NDList(scalar), new NDList(scalar.onesLike()), input, cotangent);
            }
            return cotangent;
        }
    }
}
