package patina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Sensor;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.Stored;

class LayoutTest {
    private static Sensor infer(int count, IntFunction<Position> place) {
        StoredArray data = Stored.of("", "", FloatArray.zeros(1, count));
        return Layout.infer(Scan.builder(data, List.of(0, 1))
                        .positions(IntStream.range(0, count).mapToObj(place).toList())
                        .build())
                .sensor();
    }

    @Test
    void evenStepsAlongAnyAxisMakeALine() {
        assertThat(infer(8, i -> new Position(0, 3e-4 * i, 0.01))).hasToString("line of 8 detectors, pitch 0.3 mm");
    }

    @Test
    void anOffCentreClockwiseArcMakesARing() {
        assertThat(infer(
                        9,
                        i -> new Position(
                                0.5 + 0.04 * Math.cos(Math.toRadians(30 - 10 * i)),
                                0,
                                0.04 * Math.sin(Math.toRadians(30 - 10 * i)))))
                .hasToString("ring of 9 detectors, radius 40 mm, -90 degrees from 30");
    }

    @Test
    void unevenStepsStayPoints() {
        assertThat(infer(8, i -> new Position(Math.cos(0.1 * i * i), Math.sin(0.1 * i * i), 0)))
                .isInstanceOf(PointSensor.class);
    }
}
