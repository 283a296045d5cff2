package patina.solvers.common;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import patina.engine.Tensors;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class MirrorsTest {
    /** Applies four times a network that adds a slope along each axis of 2 x 2 x 2 voxels: of 100 in depth, and of 10 and 1 across. */
    private static float[] afterFourTurns(boolean mirror) {
        try (TestContext context = new TestContext(Setups.smallPlane(), List.of(Mirrors.MIRROR.is(mirror)))) {
            NDArray bias = Tensors.table(
                    context.manager(), i -> 100 * (i / 4) + 10 * (i / 2 % 2 - 0.5) + (i % 2 - 0.5), 1, 2, 2, 2);
            UnaryOperator<NDArray> network = images -> images.add(bias);
            Mirrors mirrors = Mirrors.of(context, 3);
            NDArray images = Tensors.table(context.manager(), i -> i, 1, 2, 2, 2);
            for (int k = 0; k < 4; k++) {
                images = mirrors.apply(k, network, images);
            }
            return Tensors.toArray(images).values();
        }
    }

    @Test
    void anErrorToOneSideCancelsAndOneInDepthDoesNot() {
        assertThat(afterFourTurns(true)).containsExactly(0, 1, 2, 3, 404, 405, 406, 407);
    }

    @Test
    void withoutTheOptionTheErrorAddsUp() {
        assertThat(afterFourTurns(false)).startsWith(-22, -17, 20, 25);
    }
}
