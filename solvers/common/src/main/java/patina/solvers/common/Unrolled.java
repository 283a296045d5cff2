package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.function.Consumer;
import patina.engine.Scope;
import patina.engine.Tape;
import patina.spi.Context;
import patina.spi.Option;

/** A fixed number of iterations, back-propagated one at a time from the last. */
public final class Unrolled implements Loop {
    /** What training holds in memory. Every choice gives the same gradient. */
    public enum Memory {
        /** {@link #CONSTANT} for large problems, {@link #FULL} for small ones. */
        AUTO,
        /** One iteration's activations, at the price of computing each iteration twice. */
        CONSTANT,
        /** Every iteration's activations. */
        FULL
    }

    /** The number of iterations. */
    public static final Option<Integer> ITERATIONS = Option.integer("iterations", 10, 1, 500, "Number of iterations");

    /** The trade of memory against time in training. */
    public static final Option<Memory> MEMORY = Option.choice(
            "memory", Memory.AUTO, "constant: training memory does not grow with the iterations; full: faster");

    /** Iterations times pixels up to which full memory stays near 2 GB at the paper's width. */
    private static final long SMALL_PROBLEM = 12 * 80 * 128;

    private final Step step;
    private final int iterations;
    private final Memory memory;

    /** Repeats a step. */
    public Unrolled(Step step, int iterations, Memory memory) {
        this.step = step;
        this.iterations = iterations;
        this.memory = memory;
    }

    /** Repeats a step as the options {@link #ITERATIONS} and {@link #MEMORY} say. */
    public static Unrolled of(Step step, Context context) {
        return new Unrolled(step, context.get(ITERATIONS), context.get(MEMORY));
    }

    @Override
    public int iterations() {
        return iterations;
    }

    @Override
    public NDList run(NDList start, NDArray data, Consumer<NDList> observer) {
        NDList state = start;
        for (int k = 0; k < iterations; k++) {
            NDList before = state;
            state = advance(k, before, data);
            if (k > 0) {
                before.close();
            }
            observer.accept(state);
        }
        return state;
    }

    @Override
    public void backpropagate(NDList start, NDArray data, Ending ending, NDList parameters, NDList sums) {
        boolean recompute = memory == Memory.CONSTANT
                || (memory == Memory.AUTO && iterations * start.head().size() > SMALL_PROBLEM);
        Ending rest = ending;
        for (int k = iterations - 1; k >= 0; k--) {
            rest = new Iteration(k, data, rest, recompute && k < iterations - 1, parameters, sums);
        }
        rest.cotangent(start);
    }

    private NDList advance(int k, NDList state, NDArray data) {
        return Scope.list(data.getManager(), () -> step.apply(k, state, data));
    }

    /** The loss as a function of the state before iteration k. */
    private final class Iteration implements Ending {
        private final int k;
        private final NDArray data;
        private final Ending rest;
        private final boolean recompute;
        private final NDList parameters;
        private final NDList sums;

        Iteration(int k, NDArray data, Ending rest, boolean recompute, NDList parameters, NDList sums) {
            this.k = k;
            this.data = data;
            this.rest = rest;
            this.recompute = recompute;
            this.parameters = parameters;
            this.sums = sums;
        }

        @Override
        public NDList cotangent(NDList state) {
            // To save memory, the later iterations are finished before this one's activations exist.
            NDList finished = recompute ? rest.cotangent(advance(k, state, data)) : null;
            NDList cotangent = Tape.zerosLike(state);
            try (Tape tape = Tape.open(data.getManager())) {
                NDList input = tape.watch(state);
                NDList output = advance(k, input, data);
                NDList later = finished != null ? finished : rest.cotangent(output);
                tape.addGradients(
                        output, later, new NDList(input).addAll(parameters), new NDList(cotangent).addAll(sums));
            }
            return cotangent;
        }
    }
}
