package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.junit.jupiter.api.Test;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.testkit.Setups;

class SpeedMapTest extends DiscContract {
    private static final double SLOPE = 0.04;

    @Override
    protected CalibratorProvider provider() {
        return new SpeedMap();
    }

    /** The two mean speeds are right from the start, so only a map can do better. */
    @Test
    void itFindsASpeedThatChangesAcrossTheBody() {
        FloatArray speeds = FloatArray.generate(i -> DISC.values()[i] > 0 ? BODY : WATER, SIDE, SIDE);
        Setup two = EVEN.toBuilder()
                .medium(EVEN.medium().withSoundSpeed(speeds).withOutline(DISC))
                .build();
        assertThat(spread(calibrate(two, recorded(SLOPE)).setup().orElseThrow()))
                .isLessThan(0.4 * spread(two));
    }

    /** Returns the standard deviation of the speeds' error well inside the body, which no mean speed changes. */
    private static double spread(Setup setup) {
        float[] speeds = setup.medium().soundSpeeds().values();
        return new StandardDeviation()
                .evaluate(IntStream.range(0, speeds.length)
                        .filter(i -> Math.hypot(Math.floorDiv(i, SIDE) - 47.5, i % SIDE - 47.5) * Setups.PIXEL
                                < 0.75 * RADIUS)
                        .mapToDouble(i -> speeds[i] - 1 / slowness((i % SIDE - 47.5) * Setups.PIXEL, SLOPE))
                        .toArray());
    }
}
