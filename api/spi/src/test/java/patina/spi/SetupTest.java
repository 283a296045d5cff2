package patina.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class SetupTest {
    private static Setup.Builder line(double pitch, double speed) {
        return Setup.builder(
                Grid.of(1e-4, 8, 16), PlanarSensor.line(16, pitch), TimeAxis.of(20, 5e-8), Medium.of(speed));
    }

    @Test
    void aLineLiesOnThePixelCentresOfRowZero() {
        Setup setup = line(1e-4, 1500).build();
        assertThat(setup.grid().indexOf(setup.sensor().positions(setup.grid()).get(3)))
                .containsExactly(new double[] {0, 3}, within(1e-9));
    }

    @Test
    void aRingTurnsFromColumnsTowardsRows() {
        Grid grid = Grid.of(1, 9, 5);
        assertThat(grid.indexOf(RingSensor.ring(4, 3).positions(grid).get(1)))
                .containsExactly(new double[] {7, 2}, within(1e-9));
    }

    @Test
    void aSlipOfUnitsIsRefusedByName() {
        assertThatThrownBy(() -> line(1e-4, 1.5).build())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("sound speed of 1.500");
        assertThatThrownBy(() -> line(300, 1500).build())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("pitch");
    }

    @Test
    void partsThatDoNotBelongTogetherAreRefused() {
        assertThatThrownBy(() -> line(1e-4, 1500).deadChannels(List.of(16)).build())
                .hasMessageContaining("no channel 16");
        assertThatThrownBy(() -> line(1e-4, 1500).grid(Grid.of(1e-4, 4, 4, 4)).build())
                .hasMessageContaining("line sensor");
    }

    @Test
    void anOptionReadsWhatItWritesAndSaysWhatItAllows() {
        Option<Recipe.Objective> option = Option.choice("loss", Recipe.Objective.SQUARED, "");
        assertThat(option.parse(option.is(Recipe.Objective.LOG_SQUARED).value()))
                .isEqualTo(Recipe.Objective.LOG_SQUARED);
        assertThatThrownBy(() -> option.parse("cubed")).hasMessageContaining("squared or log-squared");
        assertThatThrownBy(() -> Option.number("rate", 1, 0, 2, "").parse("NaN"))
                .hasMessageContaining("from 0.0 to 2.0");
    }

    @Test
    void permutingMovesValuesWithTheirAxes() {
        assertThat(FloatArray.of(new float[] {1, 2, 3, 4, 5, 6}, 1, 2, 3)
                        .permute(2, 0, 1)
                        .values())
                .containsExactly(1, 4, 2, 5, 3, 6);
    }
}
