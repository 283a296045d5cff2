package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Measured and third-party files, and conditioning. */
class ScansIT extends Driven {
    @Test
    void theTwoPointsOfALineScanComeBackInTheirPlaces() {
        FloatArray image = cli.array(
                "reconstruct {} --detectors 128 --pitch 3e-4 --sampling-rate 40e6 --sound-speed 1400 --time-zero 22",
                Cli.shared("measured/line-points.npy"));
        assertThat(0.3 * Samples.missBy(image, 13.4 / 0.3, 63.5 + 5.5 / 0.3, 25))
                .isLessThan(0.5);
        assertThat(0.3 * Samples.missBy(image, 15.7 / 0.3, 63.5 - 12.9 / 0.3, 25))
                .isLessThan(0.5);
    }

    @Tag(Cli.FULL)
    @Test
    void anIpascLineScanNeedsNoFlag() {
        FloatArray images = cli.array("reconstruct {}", Cli.shared("ipasc/line128_synthetic.hdf5"));
        assertThat(images.shape()).containsExactly(2, 2, 300, 384);
        for (double[] source : new double[][] {{0, -6, 10}, {0, 0, 15}, {0, 8, 22}, {1, 3, 12}}) {
            assertThat(0.1
                            * Samples.missBy(
                                    images.frame((int) source[0]).frame(1), 10 * source[2], 191.5 + 10 * source[1], 30))
                    .isLessThan(0.3);
        }
        assertThat(Samples.error(
                        cli.array(
                                "reconstruct {} --frames 1 --wavelengths 0",
                                Cli.shared("ipasc/line128_synthetic.hdf5")),
                        images.frame(1).frame(0)))
                .isLessThan(1e-5);
    }

    @Tag(Cli.FULL)
    @Test
    void anIpascRingScanNeedsNoFlag() {
        FloatArray image = cli.array("reconstruct {}", Cli.shared("ipasc/ring64_synthetic.hdf5"));
        for (double[] source : new double[][] {{0, 0}, {5, 2}, {-3, -6}}) {
            assertThat(0.075 * Samples.missBy(image, 133 + source[1] / 0.075, 133 + source[0] / 0.075, 35))
                    .isLessThan(0.3);
        }
    }

    @Test
    void theMouseResemblesItsReferenceAndFocusesAtItsSpeed() throws IOException {
        Path mouse = Cli.shared("measured/arc-mouse.hdf5");
        FloatArray reference = stored(mouse, "hdf5", "/recons/Reference Backprojection/0")
                .frame(0)
                .frame(0)
                .frame(0);
        assertThat(Samples.correlation(
                        cli.array("reconstruct {} --solver direct --wavelengths 0 --size 333x333 --pixel 75e-6", mouse),
                        reference))
                .isGreaterThan(0.95);
        assertThat(cli.ok(
                                "reconstruct {} --solver direct --wavelengths 0 --sound-speed auto --focus-plot @focus.png -o @image.npy",
                                mouse)
                        .err())
                .containsPattern("sharpest at 14(6\\d|7\\d|80) m/s");
        assertThat(file("focus.png")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource({
        "matlab/v73_single_patlab_sinogram.mat, 1501 x 256 float32, --sampling-rate",
        "matlab/v5_nested_struct_ipasc.mat, pa_matlab.binary_time_series_data, FILE:NAME",
        "measured/line-points-vendor.mat, 32 x 3328 x 4 int16, --pitch",
        "measured/line-points.npy, 128 x 2715 int16, --order detector-time",
        "ipasc/ipasc_compatible_V1.hdf5, 4 x 100 x 2 float64, within one sample",
        "measured/arc-mouse.hdf5, ring of 256 detectors, Still needed: nothing"
    })
    void infoListsTheArraysAndWhatIsStillNeeded(String name, String array, String needed) {
        assertThat(cli.ok("info {}", Cli.shared(name)).out()).contains(array, needed);
    }

    @Test
    void conditioningRemovesAnOffsetASpikeADelayAndADeadChannel() {
        cli.save("p0.npy", Samples.gaussian(40, 48, 25, 20, 1.5));
        String flags = Cli.LINE + " --size 40x48 --time-zero 12 --solver direct --band-pass 5e5:9e6";
        FloatArray clean = cli.array("simulate @p0.npy --samples 300 --time-zero 12 --noise 0.002" + Cli.LINE);
        cli.save("clean.npy", clean);
        cli.save(
                "raw.npy",
                Samples.image(
                                300,
                                48,
                                (n, d) -> d == 7 ? 3 : 3 + (n == 13 ? 50 : 0) + clean.values()[(int) (n * 48 + d)])
                        .transpose());
        FloatArray expected = cli.array("reconstruct @clean.npy --dead-channels 7" + flags);
        String raw = "reconstruct @raw.npy --detectors 48" + flags;
        assertThat(Samples.error(cli.array(raw), expected)).isGreaterThan(1);
        assertThat(cli.ok(raw + " --offset remove --blank auto --dead-channels auto -o @image.npy")
                        .err())
                .contains("first 14 samples", "Dead channels: [7]");
        assertThat(Samples.error(Npy.read(file("image.npy")), expected)).isLessThan(0.02);
        assertThat(Samples.missBy(expected, 25, 20, 99)).isZero();
    }

    @Test
    void aBandPassKeepsAPeakInPlaceAndTheEnvelopeFillsItsLobes() {
        cli.save("p0.npy", Samples.gaussian(40, 48, 20, 24, 1));
        cli.ok("simulate @p0.npy -o @data.h5" + Cli.LINE);
        FloatArray lobed = cli.array("reconstruct @data.h5 --solver direct --band-pass 2e6:4e6");
        FloatArray envelope = cli.array("reconstruct @data.h5 --solver direct --band-pass 2e6:4e6 --envelope");
        assertThat(Samples.missBy(lobed, 20, 24, 99)).isZero();
        assertThat(lobed.values()[22 * 48 + 24]).isNegative();
        assertThat(envelope.values()[22 * 48 + 24]).isGreaterThan(0.5f * envelope.values()[20 * 48 + 24]);
    }

    @Test
    void flagsBeatTheSetupFileWhichBeatsTheDataFile() throws IOException {
        cli.save("p0.npy", Samples.gaussian(16, 20, 8, 8, 2));
        cli.ok("simulate @p0.npy -o @data.h5" + Cli.LINE);
        Files.writeString(file("setup.toml"), "sound-speed = 1480\nsize = \"12x20\"\n");
        assertThat(cli.ok("info @data.h5 --setup @setup.toml --size 10x20").out())
                .contains("1480 m/s", "10 x 20 pixels of 0.1 mm");
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "mat", "h5", "tif"})
    void aStackKeepsItsOrderThroughEachFormat(String format) {
        cli.save(
                "p0.npy",
                FloatArray.stack(IntStream.range(0, 5)
                        .mapToObj(i -> Samples.gaussian(16, 20, 6, 4 + 3 * i, 1.5))
                        .toList()));
        cli.ok("simulate @p0.npy --forward fft-exact -o @data." + format + Cli.LINE);
        FloatArray images =
                cli.array("reconstruct @data." + format + " --solver direct --size 16x20 --frames 1:3" + Cli.LINE);
        assertThat(images.shape()).containsExactly(3, 16, 20);
        IntStream.range(0, 3).forEach(i -> assertThat(Samples.missBy(images.frame(i), 6, 7 + 3 * i, 99))
                .isZero());
    }
}
