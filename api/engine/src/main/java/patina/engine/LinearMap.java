package patina.engine;

import ai.djl.ndarray.NDArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import patina.spi.ForwardModel;
import patina.spi.Inverse;
import patina.spi.LinearOperator;

/**
 * A linear map and its transpose. A chain of these has an exact adjoint by construction, and frees each stage's memory
 * as it goes. It serves as a forward model or as an inverse.
 */
public final class LinearMap implements ForwardModel, Inverse {
    private final List<Stage> stages;

    private record Stage(
            UnaryOperator<NDArray> forward,
            UnaryOperator<NDArray> backward,
            boolean tensorOnly,
            Optional<TraceChain> chain) {
        Stage(UnaryOperator<NDArray> forward, UnaryOperator<NDArray> backward, boolean tensorOnly) {
            this(forward, backward, tensorOnly, Optional.empty());
        }

        Stage(TraceChain chain) {
            this(chain::apply, chain.transposed()::apply, true, Optional.of(chain));
        }

        Stage transposed() {
            return new Stage(backward, forward, tensorOnly, chain.map(TraceChain::transposed));
        }
    }

    private LinearMap(List<Stage> stages) {
        this.stages = stages;
    }

    /** Returns the map that changes nothing. */
    public static LinearMap identity() {
        return new LinearMap(List.of());
    }

    /** Returns a map written in tensor operations, which record gradients. */
    public static LinearMap ofTensors(UnaryOperator<NDArray> forward, UnaryOperator<NDArray> transpose) {
        return new LinearMap(List.of(new Stage(forward, transpose, true)));
    }

    /** Returns a map written in any way. */
    public static LinearMap of(UnaryOperator<NDArray> forward, UnaryOperator<NDArray> transpose) {
        return new LinearMap(List.of(new Stage(forward, transpose, false)));
    }

    /** Returns an operator as a map that can be chained. */
    public static LinearMap of(LinearOperator operator) {
        return new LinearMap(List.of(new Stage(operator::apply, operator::adjoint, operator.recordsGradients())));
    }

    static LinearMap of(TraceChain chain) {
        return new LinearMap(List.of(new Stage(chain)));
    }

    /** Returns the map that applies this one and then the next. Filters that meet become one stage. */
    public LinearMap then(LinearMap next) {
        List<Stage> all = new ArrayList<>(stages);
        for (Stage stage : next.stages) {
            Optional<TraceChain> before = all.isEmpty() ? Optional.empty() : all.get(all.size() - 1).chain;
            before.flatMap(first -> stage.chain.flatMap(first::then))
                    .ifPresentOrElse(both -> all.set(all.size() - 1, new Stage(both)), () -> all.add(stage));
        }
        return new LinearMap(all);
    }

    /** Returns the transposed map. */
    public LinearMap transposed() {
        List<Stage> reversed = new ArrayList<>();
        stages.forEach(stage -> reversed.add(0, stage.transposed()));
        return new LinearMap(reversed);
    }

    @Override
    public NDArray apply(NDArray input) {
        return Scope.array(input, () -> {
            NDArray current = input;
            for (int i = 0; i < stages.size(); i++) {
                Stop.check();
                NDArray before = current;
                Stage stage = stages.get(i);
                current = Scope.array(input, () -> stage.forward().apply(before));
                if (i > 0) {
                    before.close();
                }
            }
            return current;
        });
    }

    @Override
    public NDArray adjoint(NDArray output) {
        return transposed().apply(output);
    }

    @Override
    public boolean recordsGradients() {
        return stages.stream().allMatch(Stage::tensorOnly);
    }
}
