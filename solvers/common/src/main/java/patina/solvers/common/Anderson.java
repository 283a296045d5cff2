package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;

/** Anderson acceleration of a fixed-point iteration, with coefficients of its own for each frame. */
final class Anderson {
    private static final Script SCRIPT = Script.load(Anderson.class, "anderson.torchscript");

    private final int memory;
    private final double tolerance;
    private final Equilibrium.Coefficients coefficients;

    /** The map's output at one point, and how far it moved that point. */
    private record Evaluation(NDList output, NDList residual) {}

    Anderson(int memory, double tolerance, Equilibrium.Coefficients coefficients) {
        this.coefficients = coefficients;
        this.memory = memory;
        this.tolerance = tolerance;
    }

    /**
     * Evaluates the map up to {@code limit} times, and returns the point at which to evaluate it next. A frame
     * stays where it is once its first variable's relative residual is below the tolerance, so no frame depends on another.
     */
    NDList solve(UnaryOperator<NDList> map, NDList start, int limit, Consumer<NDList> observer) {
        NDManager manager = start.getManager();
        Deque<Evaluation> history = new ArrayDeque<>();
        NDList point = start;
        NDArray moving = Tensors.peaks(start.head()).onesLike();
        for (int k = 0; k < limit; k++) {
            NDList before = point;
            NDList output = Scope.list(manager, () -> map.apply(before));
            NDList residual = each(start.size(), i -> output.get(i).sub(before.get(i)));
            observer.accept(output);
            history.addLast(new Evaluation(output, residual));
            if (history.size() > memory) {
                Evaluation oldest = history.removeFirst();
                oldest.output().close();
                oldest.residual().close();
            }
            point = Scope.list(manager, () -> {
                NDList next = combine(history, start.size());
                return each(next.size(), i -> SCRIPT.tensor("select", moving, next.get(i), before.get(i)));
            });
            if (k > 0) {
                before.close();
            }
            Scope.run(() -> Tensors.assign(
                    moving,
                    moving.mul(SCRIPT.tensor("unsettled", residual.head(), output.head(), tolerance)
                            .reshape(moving.getShape()))));
            if (Tensors.norm(moving) == 0) {
                break;
            }
        }
        return point;
    }

    private NDList combine(Deque<Evaluation> history, int variables) {
        NDList grams = each(variables, i -> SCRIPT.tensor("gram", column(history, Evaluation::residual, i)));
        NDArray joint = grams.stream().reduce(NDArray::add).orElseThrow();
        return each(
                variables,
                i -> SCRIPT.tensor(
                        "mix",
                        column(history, Evaluation::output, i),
                        coefficients == Equilibrium.Coefficients.JOINT ? joint : grams.get(i)));
    }

    private static NDList column(Deque<Evaluation> history, Function<Evaluation, NDList> part, int variable) {
        return new NDList(
                history.stream().map(each -> part.apply(each).get(variable)).toList());
    }

    private static NDList each(int variables, IntFunction<NDArray> value) {
        return new NDList(IntStream.range(0, variables).mapToObj(value).toList());
    }
}
