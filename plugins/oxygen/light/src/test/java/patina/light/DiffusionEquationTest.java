package patina.light;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class DiffusionEquationTest {
    @Test
    void aSlabMatchesItsClosedForm() {
        Grid cells = Grid.of(2.5e-4, 90, 5);
        double[] fluence = DiffusionEquation.solve(Tissue.of(cells, at -> Math.abs(at.y()) < 0.01), 0.03, i -> 0.3);
        double decay = Math.sqrt(0.3 / 0.03);
        for (int row = 5; row < 85; row++) {
            double exact =
                    Math.cosh(decay * 0.025 * (row - 44.5)) / (Math.cosh(decay) + 2 * 0.03 * decay * Math.sinh(decay));
            assertThat(fluence[5 * row + 2] / exact).isBetween(0.995, 1.005);
        }
    }

    @Test
    void underAProbeTheLightFadesFromTheSkinOn() {
        Setup setup = Setups.of(PlanarSensor.line(40, Setups.PIXEL), 200, 80, 40);
        FloatArray image = FloatArray.generate(i -> i < 400 ? 0 : Math.exp(-i / 1500.0), 80, 40);
        try (TestContext context = new TestContext(setup, List.of())) {
            float[] fluence = new Diffusion()
                    .create(context)
                    .of(List.of(image), List.of(800.0))
                    .get(0)
                    .values();
            assertThat(fluence[9 * 40]).isEqualTo(1);
            assertThat(fluence[10 * 40]).isBetween(0.7f, 0.99f);
            assertThat(fluence[60 * 40]).isLessThan(0.5f * fluence[10 * 40]);
        }
    }
}
