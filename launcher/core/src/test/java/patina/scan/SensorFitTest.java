package patina.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import patina.spi.Grid;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;

class SensorFitTest {
    private static List<Position> arc(int count, double step) {
        return IntStream.range(0, count)
                .mapToObj(k -> new Position(0.04 * Math.cos(1 + k * step), 0.04 * Math.sin(1 + k * step), 0))
                .toList();
    }

    @Property(seed = "1", tries = 30)
    void aShuffledArcIsARingWhoseChannelsLeadBackToItsPlaces(
            @ForAll @IntRange(min = 5, max = 60) int count, @ForAll long seed) {
        List<Position> places = new ArrayList<>(arc(count, 4.0 / count));
        Collections.shuffle(places, new Random(seed));
        SensorFit fit = SensorFit.inAnyOrder(places);
        assertThat(fit.sensor()).isInstanceOf(RingSensor.class);
        List<Position> ideal = fit.sensor().positions(Grid.of(1, 1, 1));
        assertThat(IntStream.range(0, count))
                .allMatch(d -> ideal.get(d).distanceTo(places.get(fit.channels().get(d))) < 1e-9);
    }

    @Test
    void oneStrayDetectorMakesPointsOfARing() {
        List<Position> places = new ArrayList<>(arc(32, 0.1));
        places.set(7, places.get(7).times(1.01));
        assertThat(SensorFit.inAnyOrder(places).sensor()).isInstanceOf(PointSensor.class);
    }

    @Test
    void aLineKeepsAPlaceForAMissingElement() {
        List<Position> places = IntStream.of(4, 0, 1, 3)
                .mapToObj(d -> new Position((d - 2) * 3e-4, -5e-4, 0))
                .toList();
        assertThat(SensorFit.planar(places, 3e-4, 3e-4, Grid.of(1e-4, 11, 15))
                        .orElseThrow()
                        .channels())
                .containsExactly(1, 2, SensorFit.MISSING, 3, 0);
        assertThat(SensorFit.planar(places, 3e-4, 3e-4, Grid.of(1e-4, 21, 15))).isEmpty();
    }
}
