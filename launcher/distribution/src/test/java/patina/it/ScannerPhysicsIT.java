package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Responses, wide elements, units and what a sensor sees. */
class ScannerPhysicsIT extends Driven {
    private static final String RING = Cli.LINE + " --sensor ring --radius 6e-3 --detectors 64 --waves 3d";
    private static final FloatArray SOURCE = Samples.image(
            48,
            48,
            (r, c) -> 0.6 / (1 + Math.exp(2 * (Math.hypot(r - 18, c - 28) - 5)))
                    + Math.exp(-Math.pow(r - 34 - 3 * Math.sin(c / 6), 2) / 2 - Math.pow((c - 24) / 16, 6)));

    /** The pulse is convolved here, so the product's own filters do not vouch for themselves. */
    @ParameterizedTest
    @ValueSource(ints = {0, 90, 180})
    void aPulseOfAnyPhaseGivesTheSourceWhetherItIsGivenOrNot(int degrees) {
        cli.save("p0.npy", SOURCE);
        FloatArray pressure = cli.array("simulate @p0.npy --samples 160 --noise 0.003" + RING);
        FloatArray pulse = FloatArray.generate(
                i -> Math.exp(-Math.pow((i - 15) / 3.2, 2)) * Math.cos(0.6 * (i - 15) + Math.toRadians(degrees)), 31);
        cli.save("irf.npy", pulse);
        cli.save("data.npy", Samples.image(160, 64, (n, d) -> IntStream.range(0, 31)
                .filter(k -> n + 15 - k >= 0 && n + 15 - k < 160)
                .mapToDouble(k -> pulse.values()[k] * pressure.values()[(int) ((n + 15 - k) * 64 + d)])
                .sum()));
        for (String response : List.of("@irf.npy", "auto")) {
            assertThat(Samples.correlation(
                            cli.array("reconstruct @data.npy --size 48x48 --response " + response + RING), SOURCE))
                    .as(response)
                    .isGreaterThan(0.9);
        }
    }

    @Test
    void aWideElementHearsTheMeanOfThePointsAlongIt() {
        cli.save("p0.npy", Samples.gaussian(30, 45, 12, 20, 1.5));
        String simulate = "simulate @p0.npy --samples 80 --forward projection" + Cli.LINE;
        FloatArray points = cli.array(simulate + " --detectors 135 --pitch 3.3333333e-5");
        FloatArray mean = Samples.image(80, 9, (n, d) -> IntStream.range(0, 15)
                .mapToDouble(k -> points.values()[(int) (n * 135 + d * 15 + k)])
                .average()
                .orElseThrow());
        assertThat(Samples.error(cli.array(simulate + " --detectors 9 --pitch 5e-4 --element-width 5e-4"), mean))
                .isLessThan(0.02);
        assertThat(Samples.error(cli.array(simulate + " --detectors 9 --pitch 5e-4"), mean))
                .isGreaterThan(0.08);
    }

    @Test
    void aDeadChannelDoesNotCountInTheResidual() {
        cli.save("p0.npy", SOURCE);
        FloatArray data = cli.array("simulate @p0.npy" + RING);
        cli.save(
                "data.npy", FloatArray.generate(i -> i % 64 == 5 ? 100 * Math.sin(i) : data.values()[i], data.shape()));
        assertThat(cli.ok("reconstruct @data.npy --size 48x48 --solver tv --response none --dead-channels 5 -o @x.npy"
                                + RING)
                        .out())
                .contains("relative residual 0.0");
    }

    @Test
    void aLineSeesTheDirectionsThatItSubtends() {
        cli.save("data.npy", Samples.gaussian(300, 101, 40, 50, 2));
        cli.ok("reconstruct @data.npy --size 81x101 --solver direct --visibility @map.npy -o @x.npy" + Cli.LINE);
        FloatArray map = Npy.read(file("map.npy"));
        for (int depth : new int[] {20, 50, 80}) {
            assertThat((double) map.values()[depth * 101 + 50])
                    .isCloseTo(2 * Math.atan2(50.5, depth) / Math.PI, within(0.02));
        }
    }

    @Test
    void anInverseThatCannotUndoAbsorptionSaysSo() {
        cli.save("data.npy", Samples.gaussian(32, 16, 9, 8, 2));
        assertThat(cli.ok("reconstruct @data.npy --solver direct --alpha-coeff 3 -o @x.npy" + Cli.LINE)
                        .err())
                .contains("does not undo absorption");
    }
}
