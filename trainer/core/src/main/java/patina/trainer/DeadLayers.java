package patina.trainer;

import ai.djl.ndarray.NDList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.Tensors;
import patina.spi.Parameter;

/** Finds the parameters that no gradient reaches, as happens behind ReLUs that never fire. */
final class DeadLayers {
    /** The steps before each validation that are watched. */
    static final int WATCHED_STEPS = 10;

    private final List<Parameter> parameters;
    private final BitSet reached = new BitSet();
    private int steps;

    DeadLayers(List<Parameter> parameters) {
        this.parameters = parameters;
    }

    void watch(NDList gradients) {
        steps++;
        for (int i = reached.nextClearBit(0); i < parameters.size(); i = reached.nextClearBit(i + 1)) {
            reached.set(i, Tensors.norm(gradients.get(i)) != 0);
        }
    }

    /** Returns a warning about the steps watched since the last call, if there is cause for one. */
    Optional<String> warning() {
        List<String> dead = IntStream.range(0, parameters.size())
                .filter(i -> steps >= WATCHED_STEPS && !reached.get(i))
                .mapToObj(i -> parameters.get(i).name())
                .toList();
        reached.clear();
        steps = 0;
        return dead.isEmpty()
                ? Optional.empty()
                : Optional.of("These layers are dead, since no gradient reaches them: " + String.join(", ", dead)
                        + ". Start again with --set leak=0.05, or a lower rate.");
    }
}
