package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.embed.Patina;
import patina.embed.ScanFile;
import patina.spi.FloatArray;
import patina.spi.Transducer;

/** A file's pulses: their energies and times in every shape, and those that failed. */
class PulsesIT extends Driven {
    private static final String DIRECT = "reconstruct @scan.h5 --solver direct --size 31x31 --pixel 2e-4";
    private static final int VESSEL = 15 * 31 + 20;

    private List<Float> oxygen() throws IOException {
        cli.ok(DIRECT + " -o @images.h5");
        cli.ok("unmix @images.h5 -o @oxygen.h5");
        FloatArray so2 = stored(file("oxygen.h5"), "hdf5", "/so2");
        return IntStream.range(0, so2.size(0))
                .mapToObj(frame -> so2.frame(frame).values()[VESSEL])
                .toList();
    }

    private static void assertOxygen(List<Float> found, double... wanted) {
        assertThat(found.stream()
                        .mapToDouble(value -> Math.rint(50 * value) / 50)
                        .toArray())
                .containsExactly(wanted);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "e[1, 1] = 0; ipasc('scan.h5', vessel(.8, e), pulse_energy=e.T)",
                "t = vessel(.8, e); e[1, 1] = np.nan; patato('scan.h5', t, POWER=e)",
                "e[1, 1] = 1e-3; patato('scan.h5', vessel(.8, e) + 1e-4 * np.random.rand(48, 200), POWER=e)",
                "t = vessel(.8, e); t[1, 0, 5, 7] = np.inf; patato('scan.h5', t, POWER=e)",
                "t = vessel(.8, e); t[1, 0] = 2048; patato('scan.h5', t, POWER=e)"
            })
    void aBadPulseCostsOnlyItsFrame(String how) throws IOException {
        cli.scans("e = np.array([[2., 1]] * 3)\n" + how);
        assertOxygen(oxygen(), 0.8, Double.NaN, 0.8);
        cli.save("mask.npy", Samples.image(31, 31, (r, c) -> r == 15 && c == 20 ? 1 : 0));
        Cli.Result table = cli.ok("unmix @images.h5 --regions @mask.npy -o @oxygen.png --quiet");
        assertThat(table.out()).contains("1,,1,so2,0.04,0,,,");
        assertThat(table.err()).contains("1 of 3 frames lack");
        assertThat(cli.ok(DIRECT + " --quiet -o @images.png").err()).contains("frame 1 at wavelength", "is missing");
    }

    @Test
    void aMissingFirstFrameIsNotTheOneThatAutoDecidesOn() throws IOException {
        cli.scans("e = np.array([[0., 1], [2, 1]]); patato('scan.h5', vessel(.8, e), POWER=e)");
        FloatArray images = cli.array("reconstruct @scan.h5 --size 31x31 --pixel 2e-4");
        assertThat(images.frame(0).frame(0).isMissing()).isTrue();
        assertThat(Samples.missBy(images.frame(1).frame(0), 15, 20, 99)).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "e = np.array([[2., 1], [3, 1.5]]); given = e",
                "e = np.array([[2., 1], [3, 1.5]]); given = e.T",
                "given = np.array([2., 1]); e = np.array([given, given])",
                "given = np.array([2., 1]); e = np.array([given, given]).T"
            })
    void aSquareTableOfEnergiesIsReadAsTheTracesSuggest(String how) throws IOException {
        cli.scans(how + "\nipasc('scan.h5', vessel(.8, e), pulse_energy=given)");
        assertOxygen(oxygen(), 0.8, 0.8);
        FloatArray images = stored(file("images.h5"), "hdf5", "/image");
        assertThat(Samples.error(images.frame(1), images.frame(0))).isLessThan(1e-5);
    }

    @Test
    void eachTraceMayHaveItsOwnEnergy() throws IOException {
        cli.scans("t = vessel(.8, np.ones((3, 2))); e = 1 + np.random.rand(48, 3); ipasc('even.h5', t)\n"
                + "ipasc('scan.h5', t * e.T[:, None, :, None], pulse_energy=e)");
        assertThat(Samples.error(cli.array(DIRECT), cli.array(DIRECT.replace("scan", "even"))))
                .isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "patato('scan.h5', t, timestamp=np.uint64(637371523560000000) + (s * 1e7).round().astype('u8'))",
                "patato('scan.h5', t, timestamp=6.4e10 + s)",
                "s += 6.4e10; s[1] = 0; patato('scan.h5', t, timestamp=s)",
                "s[2] = np.nan; patato('scan.h5', t, timestamp=s)",
                "ipasc('scan.h5', t[:2], measurement_timestamps=s[:2])",
                "ipasc('scan.h5', t[:2], measurement_timestamps=s[:2].T)"
            })
    void timesComeOutInSeconds(String how) throws IOException {
        cli.scans("t = vessel(.8, np.ones((3, 2))); s = np.arange(6).reshape(3, 2) / 10\n" + how);
        cli.ok(DIRECT + " -o @images.h5");
        float[] times = stored(file("images.h5"), "hdf5", "/time_s").values();
        assertThat(times)
                .hasSizeGreaterThan(1)
                .containsExactly(Arrays.copyOf(new float[] {0, 0.2f, 0.4f}, times.length), within(1e-3f));
    }

    @Test
    void aResponseMayBeACentreAndABandwidth() throws IOException {
        cli.scans("ipasc('scan.h5', vessel(.8, [[1, 1]]), each={'frequency_response': [5e6, 4e6]})");
        try (Patina patina = Patina.open(Cli.HOME);
                ScanFile scan = patina.scan(file("scan.h5"))) {
            assertThat(scan.setup().transducer()).contains(Transducer.gaussian(5e6, 0.8));
        }
    }

    @Test
    void unmixRepeatsWhatReconstructWarnedOfAndRefusesCoherence() throws IOException {
        cli.scans("ipasc('scan.h5', vessel(.8, [[2, 1]]), pulse_energy=[1., 2, 3])");
        cli.ok(DIRECT + " -o @images.h5");
        assertThat(cli.ok("unmix @images.h5 -o @oxygen.h5").err()).contains("Warning: the pulse energies");
        cli.ok(DIRECT.replace("direct", "beamform --set method=slsc") + " -o @images.tif");
        Cli.Result refused = cli.run("unmix @images.tif -o @oxygen.h5");
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("slsc");
    }
}
