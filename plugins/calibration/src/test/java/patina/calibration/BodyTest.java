package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import patina.engine.Pictures;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;

class BodyTest extends DiscContract {
    @Override
    protected CalibratorProvider provider() {
        return new Body();
    }

    @Test
    void itFindsTheOutlineTooWhereNoneIsGiven() {
        Setup found = calibrate(EVEN, recorded()).setup().orElseThrow();
        FloatArray outline = found.medium().outline().orElseThrow();
        double both = Pictures.dot(outline, DISC);
        assertThat(both / (outline.statistics().getSum() + DISC.statistics().getSum() - both))
                .isGreaterThan(0.85);
        assertThat(error(found)).isLessThan(0.4 * error(EVEN));
    }
}
