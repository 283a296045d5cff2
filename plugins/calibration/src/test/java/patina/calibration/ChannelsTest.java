package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import patina.operators.projection.Backprojection;
import patina.operators.projection.ProjectionForward;
import patina.spi.CalibratorProvider;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.testkit.Setups;
import patina.testkit.TestCalibration;
import patina.testkit.TestContext;

class ChannelsTest {
    @Test
    void everyCalibratorOfABodyNeedsDetectorsThatFaceEachOther() {
        Setup arc = BallsContract.RING.toBuilder()
                .sensor(RingSensor.arc(32, 60 * Setups.PIXEL, 0, Math.PI / 2))
                .build();
        for (CalibratorProvider provider : List.of(new Body(), new SpeedMap(), new Channels(), new WaterResponse())) {
            assertThat(provider.objection(arc)).as(provider.name()).isPresent();
        }
    }

    @Test
    void lateChannelsAreFound() {
        Setup plain = BallsContract.RING;
        Setup outlined = plain.toBuilder()
                .medium(plain.medium().withOutline(FloatArray.generate(i -> 1, 40, 40)))
                .build();
        double speed = plain.medium().soundSpeed();
        FloatArray early = BallsContract.balls(plain, speed * 1.004);
        FloatArray late = BallsContract.balls(plain, speed * 0.996);
        FloatArray frame = FloatArray.generate(i -> (i % 4 == 0 ? late : early).values()[i], plain.dataShape());
        try (TestCalibration context =
                new TestCalibration(outlined, List.of(), frame, setup -> new TestContext(setup, List.of())
                        .withOperators(new ProjectionForward(), new Backprojection()))) {
            Finding finding = new Channels().create(context).calibrate();
            assertThat(finding.setup()).as(finding.summary()).isPresent();
        }
    }
}
