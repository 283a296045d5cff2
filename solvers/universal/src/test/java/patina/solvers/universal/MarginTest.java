package patina.solvers.universal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import patina.solvers.common.Unrolled;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TrainableSolverProvider;
import patina.testkit.Setups;
import patina.testkit.TrainableSolverContract;

class MarginTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new Universal();
    }

    @Override
    protected List<Setting> settings() {
        return List.of(Unrolled.ITERATIONS.is(2), new Setting("margin", "0.2"));
    }

    @Test
    void itRunsAlongTheSensorAndLeavesTheDetectorsWhereTheyAre() {
        Setup line = Setups.of(PlanarSensor.line(20, Setups.PIXEL), 40, 10, 20);
        Setup wide = new Margin(line, 0.2).setup();
        assertThat(wide.grid().shape()).containsExactly(10, 28);
        assertThat(wide.detectorIndices().get(0)).containsExactly(new double[] {0, 4}, within(1e-9));
        Setup beside = Setups.of(RingSensor.arc(16, 30 * Setups.PIXEL, -0.5, 1), 80, 10, 20);
        assertThat(new Margin(beside, 0.2).setup().grid().shape()).containsExactly(14, 20);
    }

    @Test
    void aRingGetsNone() {
        assertThat(new Margin(Setups.of(RingSensor.ring(32, 30 * Setups.PIXEL), 80, 20, 20), 0.2).isEmpty())
                .isTrue();
    }
}
