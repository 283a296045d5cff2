package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Filters and weights that follow each other along the time axis. A few traces at a time pass through them all, so they are turned
 * only once, and stay in a cache.
 *
 * @param traces the number of traces in a frame
 * @param tables each step's complex gains as {@code [1 or trace, frequency, 2]}, or its weights as {@code [trace, time]}
 * @param transposes the tables of the transposed chain
 */
record TraceChain(int samples, int traces, List<NDArray> tables, List<NDArray> transposes) {
    /** Returns this chain followed by another, if that is for frames of the same size. */
    Optional<TraceChain> then(TraceChain next) {
        return Optional.of(new TraceChain(
                        samples, traces, joined(tables, next.tables), joined(next.transposes, transposes)))
                .filter(both -> next.samples == samples && next.traces == traces);
    }

    TraceChain transposed() {
        return new TraceChain(samples, traces, transposes, tables);
    }

    NDArray apply(NDArray data) {
        Script script = Tensors.script();
        NDArray x = data.reshape(-1, samples, traces);
        NDList steps = new NDList(tables);
        NDArray y = x.size() < Filters.CACHED_VALUES || script.test("requires_grad", x)
                ? LightWork.value(x.size(), () -> script.tensor("chain", x, steps, 0))
                : Filters.inParts(
                        x,
                        new int[] {samples, traces},
                        traces,
                        2 * samples,
                        (result, part) -> script.run("chain_part", x, result, part, steps));
        return y.reshape(data.getShape());
    }

    private static List<NDArray> joined(List<NDArray> first, List<NDArray> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
