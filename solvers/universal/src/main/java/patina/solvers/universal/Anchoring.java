package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Loop;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.Iterate;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.TrainableSolver;

/**
 * Keeps the network from darkening what the data asks for. It learned on small images with a dark ground, so it can hollow
 * out a large, even body. The broad part that it took from the first image then explains much of the residual. Such a
 * frame is solved again, with its broad part held to that of a longer plain fit.
 */
final class Anchoring implements TrainableSolver {
    /** The data must ask for this much of what was taken. */
    private static final double ASKED = 0.7;

    /** Where the model fits well, what was taken must also match this part of the residual's norm. */
    private static final double MATCHED = 0.2;

    private final SolverContext context;
    private final Whitening whitening;
    private final WhitenedStep step;
    private final Loop loop;
    private final Solver wellFitted;
    private final Solver poorlyFitted;

    Anchoring(SolverContext context, Whitening whitening, WhitenedStep step) {
        this.context = context;
        this.whitening = whitening;
        this.step = step;
        loop = Unrolled.of(step, context);
        wellFitted = anchored(60, 0.03, 1);
        poorlyFitted = anchored(27, 0.35, Math.min(2, 0.6 + 0.35 / Math.sqrt(whitening.redundancy())));
    }

    /** The doubt multiplies the noise that the network is told of, since a fit to sparse data takes up much of a scanner's errors. */
    private Solver anchored(int steps, double blur, double doubt) {
        Step held = (k, state, data) -> {
            NDList next = step.apply(k, state, doubt);
            NDArray x = next.head().maximum(0);
            next.set(
                    0,
                    x.add(PlainFit.SCRIPT.tensor(
                            "broad", step.firstImageIn(state).sub(x))));
            return next;
        };
        PlainFit plain = new PlainFit(whitening);
        return LearnedSolver.startingFrom(
                data -> plain.image(data, steps, blur), step::start, Unrolled.of(held, context), parameters());
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            NDArray first = step.firstImage(data);
            NDArray free = free(unused -> first).reconstruct(data, listener);
            List<Optional<Solver>> remedies = remedies(data, first, free);
            List<Solver> needed =
                    remedies.stream().flatMap(Optional::stream).distinct().toList();
            int limit = loop.iterations() * (1 + needed.size());
            AtomicInteger number = new AtomicInteger(loop.iterations());
            NDArray images = free;
            for (Solver solver : needed) {
                List<Integer> frames = IntStream.range(0, remedies.size())
                        .filter(i -> remedies.get(i).equals(Optional.of(solver)))
                        .boxed()
                        .toList();
                UnaryOperator<NDArray> placed = placing(images, frames);
                images = placed.apply(solver.reconstruct(
                        NDArrays.stack(
                                new NDList(frames.stream().map(i -> data.get(i)).toList())),
                        iterate -> listener.accept(
                                Iterate.of(number.incrementAndGet(), limit, placed.apply(iterate.image())))));
            }
            return images;
        });
    }

    /** Returns, for each frame, the solver with which to solve it again, if there is cause to. */
    private List<Optional<Solver>> remedies(NDArray data, NDArray first, NDArray images) {
        return Scope.value(() -> {
            NDArray scale = Tensors.peaks(first).maximum(Float.MIN_NORMAL);
            NDArray y = whitening.weighting().apply(data.div(scale));
            NDArray residual = y.sub(whitening.model().apply(images.div(scale)));
            NDArray taken = whitening
                    .model()
                    .apply(PlainFit.SCRIPT.tensor("broad", first.sub(images).div(scale)));
            return IntStream.range(0, (int) data.size(0))
                    .mapToObj(i -> remedy(y.get(i), residual.get(i), taken.get(i)))
                    .toList();
        });
    }

    private Optional<Solver> remedy(NDArray y, NDArray residual, NDArray taken) {
        double overlap = Tensors.dot(taken, residual);
        if (overlap <= ASKED * Tensors.dot(taken, taken)) {
            return Optional.empty();
        } else if (Tensors.norm(residual) < Whitening.POOR_FIT * Tensors.norm(y)) {
            return Optional.of(wellFitted)
                    .filter(solver -> overlap > MATCHED * Tensors.norm(taken) * Tensors.norm(residual));
        }
        return whitening.blindShare() < Whitening.SMALL_GAP ? Optional.of(poorlyFitted) : Optional.empty();
    }

    /** Returns the map from some frames to a batch that has them at their indices. */
    private static UnaryOperator<NDArray> placing(NDArray batch, List<Integer> indices) {
        return some -> {
            NDList frames = batch.split(batch.size(0));
            NDList placed = some.split(indices.size());
            IntStream.range(0, indices.size()).forEach(i -> frames.set(indices.get(i), placed.get(i)));
            return NDArrays.concat(frames);
        };
    }

    private TrainableSolver free(UnaryOperator<NDArray> firstImage) {
        return LearnedSolver.startingFrom(firstImage, step::start, loop, parameters());
    }

    @Override
    public List<Parameter> parameters() {
        return step.parameters();
    }

    /** Training knows the first pass alone. */
    @Override
    public double addGradients(NDArray data, Loss loss, NDList gradients) {
        return free(step::firstImage).addGradients(data, loss, gradients);
    }
}
