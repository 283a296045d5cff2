package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import patina.engine.Scope;
import patina.engine.Tape;
import patina.spi.Context;
import patina.spi.Option;

/**
 * Seeks the fixed point {@code z = f(z)} of a step, and differentiates that equation rather than the iterations, so its
 * memory does not depend on their number.
 */
public final class Equilibrium implements Loop {
    /** How the gradient passes through the fixed point. */
    public enum Gradient {
        /** Solves {@code g = v + J'g}, over the primal and the dual variable together. */
        IMPLICIT,
        /** Takes {@code g = v} (Fung et al. 2022). */
        JACOBIAN_FREE
    }

    /** How Anderson acceleration weights the variables of a state. */
    public enum Coefficients {
        /** Each by its own residuals, as published. This can diverge where plain iteration converges. */
        SEPARATE,
        /** All alike, by their joint residual. */
        JOINT
    }

    /** The weighting on the way to the fixed point. The gradient's equation is always solved jointly. */
    public static final Option<Coefficients> COEFFICIENTS = Option.choice(
            "anderson",
            Coefficients.SEPARATE,
            "Coefficients for primal and dual: separate as published, or joint, which is steadier");

    /** The number of past iterates that Anderson acceleration combines. */
    public static final Option<Integer> HISTORY =
            Option.integer("anderson-memory", 5, 1, 20, "Past iterates that Anderson acceleration combines");

    /** The relative residual of the image at which to stop. */
    public static final Option<Double> TOLERANCE =
            Option.number("tolerance", 1e-3, 0, 1, "Relative residual of the image at which to stop");

    /** The kind of gradient. */
    public static final Option<Gradient> GRADIENT =
            Option.choice("gradient", Gradient.IMPLICIT, "How training passes through the fixed point");

    private final Step step;
    private final int iterations;
    private final Anderson forwardSolver;
    private final Anderson backwardSolver;
    private final Gradient gradient;

    /** Repeats a step at most {@code iterations} times, as this class's options say. */
    public Equilibrium(Step step, int iterations, Context context) {
        this.step = step;
        this.iterations = iterations;
        forwardSolver = new Anderson(context.get(HISTORY), context.get(TOLERANCE), context.get(COEFFICIENTS));
        backwardSolver = new Anderson(context.get(HISTORY), context.get(TOLERANCE), Coefficients.JOINT);
        gradient = context.get(GRADIENT);
    }

    @Override
    public int iterations() {
        return iterations;
    }

    @Override
    public NDList run(NDList start, NDArray data, Consumer<NDList> observer) {
        NDList point = approach(start, data, observer);
        NDList last = Scope.list(data.getManager(), () -> step.apply(0, point, data));
        observer.accept(last);
        return last;
    }

    @Override
    public void backpropagate(NDList start, NDArray data, Ending ending, NDList parameters, NDList sums) {
        NDList point = approach(start, data, state -> {});
        try (Tape tape = Tape.open(data.getManager())) {
            NDList input = tape.watch(point);
            NDList output = step.apply(0, input, data);
            NDList v = ending.cotangent(output);
            UnaryOperator<NDList> backwards = g -> {
                NDList next = new NDList(v.stream().map(NDArray::duplicate).toList());
                tape.addGradients(output, g, input, next);
                return next;
            };
            NDList g = gradient == Gradient.IMPLICIT ? backwardSolver.solve(backwards, v, iterations, state -> {}) : v;
            tape.addGradients(output, g, parameters, sums);
        }
    }

    /** Takes every iteration but the last. */
    private NDList approach(NDList start, NDArray data, Consumer<NDList> observer) {
        return forwardSolver.solve(state -> step.apply(0, state, data), start, iterations - 1, observer);
    }
}
