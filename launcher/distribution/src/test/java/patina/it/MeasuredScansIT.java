package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** What a lab gets from its own scan. */
@Tag(Cli.FULL)
class MeasuredScansIT extends Driven {
    static final String DISCS =
            "--sensor ring --radius 43.8e-3 --detectors 512 --sampling-rate 50e6 --blank 300 --waves 3d --offset remove --size 256x256 --pixel 1e-4";
    static final String POINTS =
            "--detectors 128 --pitch 3e-4 --sampling-rate 40e6 --time-zero 22 --waves 3d --pixel 1e-4 --size 220x384";

    private static double meanWhere(FloatArray image, IntPredicate where) {
        return IntStream.range(0, image.values().length)
                        .filter(where)
                        .mapToDouble(i -> Math.abs(image.values()[i]))
                        .average()
                        .orElseThrow()
                / image.statistics().getMax();
    }

    @ParameterizedTest
    @ValueSource(strings = {"universal", "tv"})
    void theMouseLiesInDarkWater(String solver) throws IOException {
        FloatArray image = cli.array(
                "reconstruct {} --wavelengths 0 --size 256x256 --pixel 1e-4 --sound-speed 1468 --solver " + solver,
                Cli.shared("measured/arc-mouse.hdf5"));
        assertThat(image.statistics().getMin()).isNotNegative();
        assertThat(Samples.correlation(image, stored(Cli.shared("measured/arc-mouse-fit.npy"), "npy", "array")))
                .isGreaterThan(0.95);
        assertThat(meanWhere(image, i -> Math.hypot(i / 256 - 127.5, i % 256 - 127.5) > 118))
                .isLessThan(0.04);
    }

    @Test
    void thePointsStayInPlaceOnAQuieterGround() {
        Path scan = Cli.shared("measured/line-points.npy");
        FloatArray fit = cli.array("reconstruct {} --sound-speed 1400 " + POINTS, scan);
        FloatArray direct = cli.array("reconstruct {} --sound-speed 1400 --solver direct " + POINTS, scan);
        assertThat(Samples.missBy(fit, 134, 246.5, 20)).isLessThan(2);
        assertThat(Samples.missBy(fit, 157, 62.5, 20)).isLessThan(2);
        assertThat(meanWhere(fit, i -> true)).isLessThan(0.5 * meanWhere(direct, i -> true));
    }

    /** Returns the PSNR of an image of 256 x 256, without the mean error of each square of some side if that is not 0. */
    private static double psnr(FloatArray image, FloatArray reference, int side) {
        IntToDoubleFunction error = i -> image.values()[i] - reference.values()[i];
        IntUnaryOperator square = i -> side == 0 ? 0 : i / 256 / side * 256 + i % 256 / side;
        Map<Integer, Double> levels = IntStream.range(0, image.values().length)
                .boxed()
                .collect(Collectors.groupingBy(
                        square::applyAsInt, Collectors.averagingDouble(i -> side == 0 ? 0 : error.applyAsDouble(i))));
        double meanSquare = IntStream.range(0, image.values().length)
                .mapToDouble(i -> Math.pow(error.applyAsDouble(i) - levels.get(square.applyAsInt(i)), 2))
                .average()
                .orElseThrow();
        return 10 * Math.log10(Math.pow(reference.statistics().getMax(), 2) / meanSquare);
    }

    /** This prints the manual's figures for both. */
    @ParameterizedTest
    @CsvSource({
        "arc-mouse.hdf5, --wavelengths 0 --size 256x256 --pixel 1e-4, 0:255:4, 0:255:8",
        "ring-two-discs.mat, --response 1.25e7:1000:275 " + DISCS + ", 0:511:16, 0:511:32"
    })
    void fromFewViewsUniversalIsBetterThanTv(String name, String flags, String few, String fewer) {
        Function<String, FloatArray> image =
                how -> cli.array("reconstruct {} " + flags + " --solver " + how, Cli.shared("measured/" + name));
        FloatArray whole = image.apply("tv");
        for (String views : List.of(few, fewer)) {
            FloatArray tv = image.apply("tv --set lambda=auto --use-detectors " + views);
            FloatArray learned = image.apply("universal --use-detectors " + views);
            for (int side : new int[] {0, 32}) {
                System.out.printf(
                        "%s, squares of %d: %.2f and %.2f dB%n",
                        views, side, psnr(tv, whole, side), psnr(learned, whole, side));
                assertThat(psnr(learned, whole, side)).isGreaterThan(psnr(tv, whole, side) + 0.5);
            }
        }
    }

    @Test
    void soundFromBesideTheTubesLeavesNoGhostAtTheEdge() {
        FloatArray image = cli.array(
                "reconstruct {} --sensor {} --sampling-rate 40e6 --waves 3d --centre 0,0.005 --pixel 2e-4 --size 200x200 --sound-speed 1500",
                Cli.shared("measured/handheld-tubes.npy"),
                Cli.shared("measured/handheld-tubes.csv"));
        assertThat(meanWhere(image, i -> i / 200 > 150 && i / 200 < 185 && Math.min(i % 200, 199 - i % 200) < 3))
                .isLessThan(0.08);
    }
}
