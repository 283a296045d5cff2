package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import java.util.List;
import java.util.function.UnaryOperator;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.solvers.common.LearnedSolver;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.ForwardModel;
import patina.spi.Iterate;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.TrainableSolver;

/**
 * Keeps the network from darkening what the data asks for. It learned on small images with a dark ground, so on a scan
 * that its model fits poorly it takes a body's glow for clutter. That shows as an image whose sound is too faint. Such a
 * frame is solved again, with its broad part held to that of a plain fit.
 */
final class Anchoring implements TrainableSolver {
    /** An image is too faint if its sound would fit the data best at over so many times its strength. */
    private static final double TOO_FAINT = 1.08;

    private static final int FIT_STEPS = 27;
    private static final double FIT_BLUR = 0.35;

    /** A fit takes up part of a scanner's errors, so the residual understates them. */
    private static final double DOUBT = 1.4;

    private final TrainableSolver free;
    private final Solver anchored;
    private final LinearMap window;
    private final ForwardModel forward;

    Anchoring(TrainableSolver free, WhitenedStep step, Whitening whitening, SolverContext context) {
        this.free = free;
        forward = context.forward();
        window = new FitWindow(context.setup()).asMap(context.manager());
        PlainFit plain = new PlainFit(whitening);
        Step held = (k, state, data) -> {
            NDList next = step.apply(k, state, DOUBT);
            NDArray x = next.head().maximum(0);
            next.set(
                    0,
                    x.add(PlainFit.SCRIPT.tensor(
                            "broad", step.firstImageIn(state).sub(x))));
            return next;
        };
        anchored = LearnedSolver.startingFrom(
                data -> plain.image(data, FIT_STEPS, FIT_BLUR),
                step::start,
                Unrolled.of(held, context),
                step.parameters());
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            NDArray image = free.reconstruct(data, listener);
            NDArray gain = PlainFit.SCRIPT.tensor(
                    "best_length",
                    window.apply(forward.apply(image.div(scale(data)))),
                    window.apply(data.div(scale(data))));

            NDArray faint = gain.gt(TOO_FAINT).toType(DataType.FLOAT32, false);
            if (Tensors.norm(faint) == 0) {
                return image;
            }
            UnaryOperator<NDArray> mixed =
                    again -> again.mul(faint).add(image.mul(faint.neg().add(1)));
            return mixed.apply(anchored.reconstruct(
                    data,
                    iterate -> listener.accept(Iterate.of(
                            iterate.limit() + iterate.number(), 2 * iterate.limit(), mixed.apply(iterate.image())))));
        });
    }

    private static NDArray scale(NDArray data) {
        return Tensors.peaks(data).maximum(Float.MIN_NORMAL);
    }

    @Override
    public List<Parameter> parameters() {
        return free.parameters();
    }

    /** Training knows the first pass alone. */
    @Override
    public double addGradients(NDArray data, Loss loss, NDList gradients) {
        return free.addGradients(data, loss, gradients);
    }
}
