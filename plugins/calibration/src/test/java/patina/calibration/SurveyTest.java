package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import patina.engine.Reframing;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Surroundings;
import patina.testkit.Setups;

class SurveyTest {
    private static final Setup SCAN = DiscContract.EVEN;

    @Test
    void theGridHoldsTheSubjectWhateverPartIsImaged() {
        FloatArray traces = new BodyTest().recorded();
        Position corner = new Position(3e-3, -2e-3, 0);
        Setup zoomed = Reframing.onto(SCAN, Surroundings.of(Grid.of(3e-5, 20, 30), corner, SCAN.medium()));
        Surroundings whole = Survey.of(SCAN, () -> traces).orElseThrow();
        Surroundings part = Survey.of(zoomed, () -> traces).orElseThrow();
        assertThat(part.grid()).hasToString(whole.grid().toString());
        assertThat(part.centre().plus(corner).distanceTo(whole.centre())).isLessThan(1e-9);
        assertThat(whole.grid().size(0) * whole.grid().pixel() / 2
                        - whole.centre().length())
                .isBetween(DiscContract.RADIUS, 1.6 * DiscContract.RADIUS);
    }

    @Test
    void aLineHasNoSuchGrid() {
        assertThat(Survey.of(
                        Setups.smallLine(),
                        () -> FloatArray.zeros(Setups.smallLine().dataShape())))
                .isEmpty();
    }
}
