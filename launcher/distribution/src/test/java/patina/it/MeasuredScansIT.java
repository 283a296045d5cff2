package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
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
    @ValueSource(strings = {"auto", "tv"})
    void theMouseLiesInDarkWater(String solver) throws IOException {
        FloatArray image = cli.array(
                "reconstruct {} --wavelengths 0 --size 256x256 --pixel 1e-4 --solver " + solver,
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

    private double psnr(FloatArray image, FloatArray reference) {
        double meanSquare = IntStream.range(0, image.values().length)
                .mapToDouble(i -> Math.pow(image.values()[i] - reference.values()[i], 2))
                .average()
                .orElseThrow();
        return 10 * Math.log10(Math.pow(reference.statistics().getMax(), 2) / meanSquare);
    }

    /** From 16 views of the discs it only ties. */
    @ParameterizedTest
    @CsvSource({
        "arc-mouse.hdf5, --wavelengths 0 --size 256x256 --pixel 1e-4, 0:255:4, 0:255:8, 0.5",
        "ring-two-discs.mat, --response 1.25e7:1000:275 " + DISCS + ", 0:511:16, 0:511:32, -0.3"
    })
    void fromFewViewsUniversalComesCloserThanTv(
            String name, String flags, String few, String fewer, double leadOnFewer) {
        Function<String, FloatArray> image =
                how -> cli.array("reconstruct {} " + flags + " --solver " + how, Cli.shared("measured/" + name));
        FloatArray whole = image.apply("tv");
        Map.of(few, 0.5, fewer, leadOnFewer)
                .forEach((views, lead) -> assertThat(psnr(image.apply("universal --use-detectors " + views), whole))
                        .as(views)
                        .isGreaterThan(psnr(image.apply("tv --use-detectors " + views), whole) + lead));
    }
}
