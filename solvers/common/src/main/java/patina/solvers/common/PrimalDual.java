package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import patina.engine.Tensors;
import patina.spi.ForwardModel;
import patina.spi.InputException;
import patina.spi.Network;
import patina.spi.Option;
import patina.spi.Parameter;
import patina.spi.Recipe;
import patina.spi.Setting;
import patina.spi.SolverContext;
import patina.spi.TrainableSolver;

/** Builds the paper's schemes: makes steps with networks of their own, and joins loops over them into a solver. */
public final class PrimalDual {
    /** Which operator the corrected forward model is trained to be adjoint to. */
    public enum AdjointLoss {
        /** No adjoint loss. */
        NONE,
        /** The adjoint of the most accurate forward model. */
        ADJOINT,
        /** The fast inverse. */
        INVERSE
    }

    private static final Option<Boolean> CORRECTION =
            Option.flag("correction", true, "Correct the forward model with the network F");
    private static final Option<AdjointLoss> ADJOINT_LOSS =
            Option.choice("adjoint-loss", AdjointLoss.NONE, "Train F(A x) to be adjoint to this operator");
    private static final Option<Double> ADJOINT_WEIGHT =
            Option.number("adjoint-weight", 0.1, 0, 1e6, "Weight of the adjoint loss");

    private final SolverContext context;
    private final StepSizes sizes;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<UnaryOperator<NDArray>> correctedForwards = new ArrayList<>();

    /** Starts a solver. */
    public PrimalDual(SolverContext context) {
        this.context = context;
        if (!context.get(CORRECTION) && context.get(ADJOINT_LOSS) != AdjointLoss.NONE) {
            throw new InputException(
                    "The adjoint loss trains the correction network; drop it, or set correction=true.");
        }
        sizes = StepSizes.of(context);
    }

    /** Returns a scheme's own options followed by those of the step. */
    public static List<Option<?>> options(Option<?>... own) {
        Stream<Option<?>> shared =
                Stream.of(StepSizes.TAU, StepSizes.SIGMA, StepSizes.SCALE, CORRECTION, ADJOINT_LOSS, ADJOINT_WEIGHT);
        return Stream.concat(Stream.of(own), shared).toList();
    }

    /** Returns the CPU recipe that the schemes share: longer steps than the paper's, and a narrow F. */
    public static Recipe cpuRecipe(int steps) {
        return Recipe.cpu()
                .withSteps(steps)
                .withSettings(List.of(
                        StepSizes.SIGMA.is(1.0), StepSizes.SCALE.is(0.7), new Setting("correction.width", "8")));
    }

    /** Returns a step with new networks, named {@code correction} and {@code primal} followed by the suffix. */
    public Step newStep(String suffix) {
        return newStep(suffix, Mirrors.NONE);
    }

    /** The same, with G seeing its image in mirrors. */
    public Step newStep(String suffix, Mirrors mirrors) {
        ForwardModel forward = context.forward();
        UnaryOperator<NDArray> f =
                context.get(CORRECTION) ? use(context.correctionNetwork("correction" + suffix, 1, 1)) : data -> data;
        UnaryOperator<NDArray> corrected = x -> f.apply(forward.apply(x));
        correctedForwards.add(corrected);
        return new PrimalDualStep(
                corrected, context.inverse(), use(context.primalNetwork("primal" + suffix, 1, 1)), mirrors, sizes);
    }

    /** Returns the solver that runs the loops in turn from {@code x = inverse(y)} and {@code q = 0}. */
    public TrainableSolver solver(Loop... loops) {
        Optional<UnaryOperator<NDArray>> target =
                switch (context.get(ADJOINT_LOSS)) {
                    case NONE -> Optional.empty();
                    case ADJOINT -> Optional.of(context.accurateForward()).map(accurate -> accurate::adjoint);
                    case INVERSE -> Optional.of(context.inverse()::apply);
                };
        LearnedSolver.Extras extras = new LearnedSolver.Extras() {
            @Override
            public Optional<NDArray> dual(NDList state) {
                return Optional.of(state.get(1));
            }

            @Override
            public Optional<BinaryOperator<NDArray>> penalty() {
                return target.map(back -> (x, h) -> adjointLoss(x, h, back.apply(h)));
            }

            @Override
            public List<Setting> derivedSettings() {
                return List.of(StepSizes.TAU.is(sizes.tau()), StepSizes.SIGMA.is(sizes.sigma()));
            }
        };
        return new LearnedSolver(
                context.inverse(), (x, y) -> new NDList(x, y.zerosLike()), List.of(loops), parameters, extras);
    }

    /** The square of {@code (F(A x), h) - (x, B h)}, relative to {@code |h|^2}, with the measured data as h. */
    private NDArray adjointLoss(NDArray x, NDArray h, NDArray backProjected) {
        double size = Math.max(Tensors.dot(h, h), 1e-12);
        double wanted = Tensors.dot(x, backProjected);
        return correctedForwards.stream()
                .map(forward ->
                        forward.apply(x).mul(h).sum().sub(wanted).div(size).square())
                .reduce(NDArray::add)
                .orElseThrow()
                .mul(context.get(ADJOINT_WEIGHT) / correctedForwards.size());
    }

    private UnaryOperator<NDArray> use(Network network) {
        parameters.addAll(network.parameters());
        return frames -> network.apply(frames.expandDims(1)).squeeze(1);
    }
}
