package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import patina.spi.FloatArray;

class FocusIT extends Driven {
    private static final String RING = "--sensor ring --radius 8e-3 --detectors 128";
    private static final String LINE = "--detectors 96";
    private static final String GRID = " --pixel 1e-4 --dt 3.3e-8 ";

    private static final Map<String, DoubleBinaryOperator> OBJECTS = Map.of(
            "discs", (r, c) -> disc(Math.hypot(r - 30, c - 50) - 9) + 0.7 * disc(Math.hypot(r - 44, c - 25) - 5),
            "points", (r, c) -> bell(Math.hypot(r - 20, c - 30)) + bell(Math.hypot(r - 40, c - 60)),
            "vessels",
                    (r, c) -> disc(Math.abs(c - 48) - 40)
                            * (bell(r - 20 - 6 * Math.sin(c / 13) - 0.2 * (c - 48))
                                    + 0.7 * bell(r - 42 - 8 * Math.sin(c / 9))));

    private static double disc(double beyondEdge) {
        return 1 / (1 + Math.exp(2.5 * beyondEdge));
    }

    private static double bell(double distance) {
        return Math.exp(-distance * distance / 2.5);
    }

    static Stream<Arguments> everyCase() {
        return Stream.of(RING, LINE)
                .flatMap(sensor -> OBJECTS.keySet().stream().sorted().flatMap(object -> Stream.of(1420, 1511, 1600)
                        .map(speed -> Arguments.of(sensor, object, speed))));
    }

    private String focus(String sensor, String object, int speed) {
        cli.save("p0.npy", Samples.image(64, 96, OBJECTS.get(object)));
        cli.ok("simulate @p0.npy --samples 290 --noise 0.01 -o @data.npy --sound-speed " + speed + GRID + sensor);
        return focus("@data.npy --size 64x96" + GRID + sensor);
    }

    private String focus(String scan, Path... paths) {
        return cli.ok("reconstruct " + scan + " --solver direct --sound-speed auto -o @image.npy", paths)
                .err();
    }

    private static void assertSpeed(String notes, int speed, int tolerance) {
        assertThat(notes).doesNotContain("do not trust");
        assertThat(Integer.parseInt(notes.replaceFirst("(?s).*sharpest at (\\d+).*", "$1")))
                .isCloseTo(speed, within(tolerance));
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @MethodSource("everyCase")
    void theSpeedOfASimulationIsFound(String sensor, String object, int speed) {
        assertSpeed(focus(sensor, object, speed), speed, 8);
    }

    @Test
    void discsStayDiscs() {
        assertSpeed(focus(RING, "discs", 1460), 1460, 8);
    }

    @Test
    void noiseAndASpeedBeyondTheSearchAreNotTrusted() {
        assertThat(focus(RING, "points", 1720)).contains("do not trust it");
        Random random = new Random(1);
        cli.save("noise.npy", FloatArray.generate(i -> random.nextGaussian(), 290, 128));
        assertThat(focus("@noise.npy --size 64x96" + GRID + RING)).contains("do not trust it");
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({
        "ring-two-discs.mat, 1500, 15, " + MeasuredScansIT.DISCS,
        "line-points.npy, 1400, 15, " + MeasuredScansIT.POINTS,
        "line-hairs.hdf5, 1506, 15, --wavelengths 0"
    })
    void theSpeedOfAMeasuredScanIsFound(String name, int speed, int tolerance, String flags) {
        assertSpeed(focus("{} " + flags, Cli.shared("measured/" + name)), speed, tolerance);
    }
}
