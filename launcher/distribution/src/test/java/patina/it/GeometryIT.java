package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Faults that users of similar tools report, and every solver on every sensor. */
class GeometryIT extends Driven {
    private static final String RING = Cli.LINE + " --sensor ring --radius 30e-4";

    @ParameterizedTest
    @CsvSource({"npy, npy", "mat, mat", "h5, h5", "tif, tif"})
    void anLShapeIsNeverFlippedOrTransposed(String dataFormat, String imageFormat) {
        FloatArray shape = Samples.image(
                24,
                37,
                (r, c) -> (c >= 8 && c < 11 && r >= 5 && r < 18) || (r >= 15 && r < 18 && c >= 8 && c < 22) ? 1 : 0);
        cli.save("p0.npy", shape);
        String setup = RING + " --detectors 150";
        cli.ok("simulate @p0.npy --forward ring-fft -o @data." + dataFormat + setup);
        cli.ok("reconstruct @data." + dataFormat + " --size 24x37 --solver direct -o @image." + imageFormat + setup);
        assertThat(Samples.error(
                        cli.array("simulate @image." + imageFormat + " --forward ring-fft" + setup),
                        cli.array("simulate @p0.npy --forward ring-fft" + setup)))
                .isLessThan(0.1);
        assertThat(Samples.correlation(
                        cli.array("reconstruct @data." + dataFormat + " --size 24x37 --solver direct" + setup), shape))
                .isGreaterThan(0.95);
    }

    @Test
    void aPictureShowsTheImageUpright() throws IOException {
        cli.save("p0.npy", Samples.gaussian(30, 40, 6, 31, 2));
        cli.ok("simulate @p0.npy --detectors 90 -o @data.h5" + RING);
        cli.ok("reconstruct @data.h5 --solver direct -o @image.png");
        BufferedImage picture = ImageIO.read(file("image.png").toFile());
        // The image fills 640 by 480 dots from (66, 34).
        assertThat(new Color(picture.getRGB(66 + 31 * 16 + 8, 34 + 6 * 16 + 8)).getGreen())
                .isGreaterThan(220);
        assertThat(new Color(picture.getRGB(66 + 8 * 16 + 8, 34 + 6 * 16 + 8)).getGreen())
                .isLessThan(30);
    }

    @ParameterizedTest
    @CsvSource({
        "63, ring-fft",
        "64, ring-fft",
        "63, backprojection",
        "64, backprojection",
        "63, time-reversal",
        "64, time-reversal"
    })
    void aCentredPointComesBackCentred(int size, String inverse) {
        double centre = (size - 1) / 2.0;
        cli.save("p0.npy", Samples.gaussian(size, size, centre, centre, 1.5));
        cli.ok("simulate @p0.npy --detectors 200 -o @data.h5" + RING);
        FloatArray image = cli.array("reconstruct @data.h5 --solver direct --inverse " + inverse);
        double[] moments = new double[3];
        IntStream.range(0, size * size).filter(i -> image.values()[i] > 0.2).forEach(i -> {
            moments[0] += image.values()[i];
            moments[1] += image.values()[i] * (i / size - centre);
            moments[2] += image.values()[i] * (i % size - centre);
        });
        assertThat(Math.hypot(moments[1], moments[2]) / moments[0]).isLessThan(0.1);
        assertThat(image.statistics().getMax()).isBetween(0.7, 1.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kspace", "ring-fft", "projection"})
    void aSmallRingWithManyDetectorsGivesEqualTracesAndIsTheSumOfItsHalves(String forward) {
        cli.save("p0.npy", Samples.gaussian(31, 31, 15, 15, 2));
        cli.save("aside.npy", Samples.gaussian(31, 31, 12, 17, 2));
        String flags = Cli.LINE + " --sensor ring --radius 10e-4 --samples 40 --forward " + forward;
        FloatArray traces = cli.array("simulate @p0.npy --detectors 256" + flags);
        assertThat(Samples.error(traces, Samples.image(40, 256, (n, d) -> traces.values()[(int) n * 256])))
                .isLessThan(3e-3);
        FloatArray whole = cli.array("simulate @aside.npy --detectors 16" + flags);
        FloatArray half = cli.array("simulate @aside.npy --detectors 8 --arc 180 --start-angle 180" + flags);
        assertThat(Samples.error(half, Samples.image(40, 8, (n, d) -> whole.values()[(int) (n * 16 + 8 + d)])))
                .isLessThan(1e-3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kspace", "fft-exact", "projection"})
    void aDetectorOnTheSourceStartsAtItsPressure(String forward) {
        FloatArray p0 = Samples.image(20, 31, (r, c) -> Math.exp(-(Math.pow(r - 9.5, 2) + Math.pow(c - 15, 2)) / 8));
        cli.save("p0.npy", forward.equals("projection") ? p0 : Samples.gaussian(20, 31, 0, 15, 2));
        String sensor = forward.equals("projection") ? " --sensor ring --radius 1e-9 --detectors 31" : "";
        assertThat(cli.array("simulate @p0.npy --samples 9 --forward " + forward + Cli.LINE + sensor)
                        .values()[15])
                .isCloseTo(1, within(0.01f));
    }

    @Test
    void shufflingDetectorsWithTheirTracesOrScalingAllLengthsChangesNothing() throws IOException {
        cli.save("p0.npy", Samples.gaussian(20, 24, 8, 13, 1.5));
        List<FloatArray> images = new ArrayList<>();
        for (int stride : new int[] {1, 7}) {
            double scale = stride == 1 ? 1 : 1000;
            Files.write(
                    file("sensor.csv"),
                    IntStream.range(0, 40)
                            .map(i -> i * stride % 40)
                            .mapToObj(i -> scale * 3e-3 * Math.cos(i / 8.0) + "," + scale * 2e-3 * Math.sin(i / 8.0))
                            .toList());
            String setup = " --sensor @sensor.csv --pixel " + 1e-4 * scale + " --dt " + 4e-8 * scale;
            cli.ok("simulate @p0.npy --forward projection --samples 90 -o @data.npy" + setup);
            images.add(cli.array("reconstruct @data.npy --solver direct --size 20x24" + setup));
        }
        assertThat(Samples.error(images.get(1), images.get(0))).isLessThan(1e-3);
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--detectors 9 --pitch 2e-4 --dead-channels 2 --response 3e6:1.5",
                "--sensor ring --detectors 12 --radius 14e-4 --arc 200",
                "--sensor @sensor.csv"
            })
    void everySolverTrainsAndRunsOnEverySensor(String sensor) throws IOException {
        Files.writeString(file("sensor.csv"), "x (mm);y (mm)\n1,2;0,1\n0,9;0,9\n0;1,1\n-1;0,7\n-1,3;0\n");
        cli.ok("dataset --synthetic 2 --size 13x18 --samples 44 --set layer=4 -o @set.h5 " + sensor + Cli.LINE);
        for (String solver : List.of("direct", "tv --set iterations=20")) {
            assertThat(cli.scores("psnr", "evaluate @set.h5 --solver " + solver).values())
                    .singleElement()
                    .matches(psnr -> psnr > 3);
        }
        for (String solver : List.of("unet", "mc-pd", "lpd", "pd-deq", "pd-hybrid", "exact-unrolled", "universal")) {
            cli.ok("train @set.h5 --steps 2 --rate 1e-4 --set width=4 --solver " + solver + " -o @" + solver);
            assertThat(cli.scores("psnr", "evaluate @set.h5 --weights @" + solver + "/best.safetensors")
                            .values())
                    .singleElement()
                    .matches(Double::isFinite);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct", "tv", "direct --inverse time-reversal --set layer=6"})
    void aVolumeComesBackInItsPlace(String solver) throws IOException {
        cli.save(
                "p0.npy",
                FloatArray.generate(
                        i -> Math.exp(
                                -(Math.pow(i / 288 - 5, 2) + Math.pow(i / 18 % 16 - 6, 2) + Math.pow(i % 18 - 11, 2))
                                        / 3),
                        10,
                        16,
                        18));
        cli.ok("simulate @p0.npy --sensor plane --forward fft-exact -o @data.h5" + Cli.LINE);
        FloatArray volume = cli.array("reconstruct @data.h5 --solver " + solver);
        assertThat(volume.values()[5 * 288 + 6 * 18 + 11])
                .isEqualTo((float) volume.statistics().getMax())
                .isGreaterThan(0.4f);
        cli.ok("reconstruct @data.h5 --solver direct -o @volume.nii");
        ByteBuffer nifti =
                ByteBuffer.wrap(Files.readAllBytes(file("volume.nii"))).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(List.of(nifti.getShort(42), nifti.getShort(44), nifti.getShort(46)))
                .containsExactly((short) 18, (short) 16, (short) 10);
        assertThat(nifti.capacity()).isEqualTo((int) nifti.getFloat(108) + 4 * 10 * 16 * 18);
    }
}
