package patina.solvers.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.training.GradientCollector;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Setting;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class LoopsTest {
    private static final int ITERATIONS = 6;

    @ParameterizedTest
    @ValueSource(strings = {"CONSTANT", "FULL"})
    void oneIterationAtATimeGivesTheGradientOfPlainBackPropagation(Unrolled.Memory memory) {
        try (TestContext context = new TestContext(Setups.smallLine(), List.of())) {
            NDArray weight = context.random(1, 1, 30).mul(0.3);
            weight.setRequiresGradient(true);
            Step step = (k, state, y) -> new NDList(
                    state.get(0).mul(weight).add(state.get(1)).tanh(),
                    state.get(1).mul(0.5).add(state.get(0)).sub(y));
            NDList start = new NDList(context.random(2, 1, 30), context.random(3, 1, 30));
            NDArray data = context.random(4, 1, 30);
            NDList sums = Tape.zerosLike(new NDList(weight));
            new Unrolled(step, ITERATIONS, memory)
                    .backpropagate(
                            start,
                            data,
                            last -> new NDList(
                                    last.get(0).onesLike(), last.get(1).zerosLike()),
                            new NDList(weight),
                            sums);

            try (GradientCollector collector = context.manager().getEngine().newGradientCollector()) {
                NDList state = start;
                for (int k = 0; k < ITERATIONS; k++) {
                    NDArray half = state.get(1)
                            .onesLike()
                            .div(state.get(1).onesLike().add(state.get(1).onesLike()));
                    state = new NDList(
                            state.get(0).mul(weight).add(state.get(1)).tanh(),
                            state.get(1).mul(half).add(state.get(0)).sub(data));
                }
                collector.backward(state.head().sum());
            }
            assertThat(Checks.relativeError(sums.head(), weight.getGradient())).isLessThan(1e-5);
        }
    }

    @Test
    void andersonAccelerationSolvesASlowContractionInAFewSteps() {
        try (TestContext context = new TestContext(Setups.smallLine(), List.of())) {
            NDArray rates = Tensors.table(context.manager(), i -> i % 2 == 0 ? 0.9 : 0.5, 1, 10);
            NDList point = new Anderson(5, 0, Equilibrium.Coefficients.SEPARATE)
                    .solve(z -> new NDList(z.head().mul(rates).add(1)), new NDList(rates.zerosLike()), 20, state -> {});
            assertThat(Checks.relativeError(point.head(), rates.neg().add(1).pow(-1)))
                    .isLessThan(1e-3);
        }
    }

    /** The fixed point of {@code z = a z + 1} is {@code 1 / (1 - a)}; at a = 1/2 its slope is 4, of which z = 2 is direct. */
    @ParameterizedTest
    @CsvSource({"implicit, 4", "jacobian-free, 2"})
    void theGradientOfAFixedPointMatchesItsClosedForm(String kind, double expected) {
        try (TestContext context = new TestContext(
                Setups.smallLine(), List.of(new Setting("gradient", kind), new Setting("tolerance", "0")))) {
            NDList a = new NDList(Tensors.table(context.manager(), i -> 0.5, 1, 1));
            a.head().setRequiresGradient(true);
            NDList sums = Tape.zerosLike(a);
            new Equilibrium((k, z, y) -> new NDList(z.head().mul(a.head()).add(1)), 20, context)
                    .backpropagate(
                            Tape.zerosLike(a),
                            sums.head(),
                            last -> new NDList(last.head().onesLike()),
                            a,
                            sums);
            assertThat(Tensors.norm(sums.head())).isCloseTo(expected, within(1e-3));
        }
    }

    @Test
    void aFrameStopsAtTheToleranceWhateverItsNeighbourDoes() {
        try (TestContext context = new TestContext(Setups.smallLine(), List.of())) {
            UnaryOperator<NDArray> solve = rates -> new Anderson(1, 0.02, Equilibrium.Coefficients.SEPARATE)
                    .solve(z -> new NDList(z.head().mul(rates).add(1)), new NDList(rates.zerosLike()), 60, state -> {})
                    .head();
            Checks.assertFramesIndependent(
                    solve, Tensors.table(context.manager(), i -> i < 5 ? 0.97 : 0.6, 2, 5), 1e-6);
        }
    }
}
