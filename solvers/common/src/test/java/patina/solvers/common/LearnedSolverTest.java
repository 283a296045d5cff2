package patina.solvers.common;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.engine.LinearMap;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.Parameter;

class LearnedSolverTest {
    /** The image is a constant b times the peak of 2, or zero if b is negative. The loss's slope is 2 (image - truth). */
    @ParameterizedTest
    @CsvSource({"0.5, 3, -8", "-0.5, 3, -12", "-0.5, 0, 0"})
    void aClippedPixelIsPushedUpOnlyWhereTheTruthIsPositive(double b, double truth, double expected) {
        try (NDManager manager = Torch.newManager()) {
            Parameter level = new Parameter("level", Tensors.table(manager, i -> b, 1, 1));
            Step step = (k, state, y) -> new NDList(state.head().zerosLike().add(level.array()));
            LearnedSolver solver = new LearnedSolver(
                    LinearMap.identity(),
                    LearnedSolver.Start.IMAGE,
                    new Unrolled(step, 1, Unrolled.Memory.FULL),
                    List.of(level));
            NDList gradients = Tape.zeroGradients(solver.parameters());
            solver.addGradients(
                    Tensors.table(manager, i -> 2, 1, 1),
                    images -> images.sub(truth).square().sum(),
                    gradients);
            assertThat(Tensors.toArray(gradients.head()).values()).containsExactly((float) expected);
        }
    }
}
