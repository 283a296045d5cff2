package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Tensors;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class SliceWavesTest {
    /** Far from a small source of sum m, 3D waves are {@code m / (4 pi s)} times the slope of its profile along the ray. */
    @Test
    void aSliceRadiatesTheSlopeOfItsProjection() {
        Setup setup = Setups.of(RingSensor.ring(1, 300 * Setups.PIXEL), 560, 31, 31).toBuilder()
                .waves(Waves.SLICE)
                .build();
        try (TestContext context = new TestContext(setup, List.of())) {
            NDArray data = new ProjectionForward()
                    .create(context)
                    .apply(Tensors.of(context.manager(), Setups.gaussian(setup.grid(), 2, 15, 15))
                            .expandDims(0));
            NDArray expected = Tensors.table(
                    context.manager(),
                    n -> {
                        double u = 0.6 * n - 300;
                        return -u / 4 * Math.sqrt(2 * Math.PI) * 2 * Math.exp(-u * u / 8) / (4 * Math.PI * 300);
                    },
                    1,
                    560,
                    1);
            assertThat(Checks.relativeError(data, expected)).isLessThan(0.015);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"GRID", "SLICE"})
    void backProjectionRecoversASourceInAFullRing(Waves waves) {
        Setup setup = Setups.of(RingSensor.ring(160, 60 * Setups.PIXEL), 400, 31, 36).toBuilder()
                .waves(waves)
                .build();
        try (TestContext context =
                new TestContext(setup, List.of()).withOperators(new ProjectionForward(), new Backprojection())) {
            NDArray source = Tensors.of(context.manager(), Setups.gaussian(setup.grid(), 1.5, 12, 20))
                    .expandDims(0);
            assertThat(Checks.relativeError(
                            context.inverse().apply(context.forward().apply(source)), source))
                    .isLessThan(0.03);
        }
    }
}
