package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Uneven media and their calibration, on closed-form waves and on the shared scans. */
class CalibrationIT extends Driven {
    private static final String RING =
            " --sensor ring --radius 8e-3 --sampling-rate 20e6 --waves 3d --size 48x48 --pixel 2e-4 --solver direct";

    @Test
    void pointsUnderACouplantLieAtTheirPlaces() throws IOException {
        cli.python(
                """
    angle = np.radians(np.linspace(-55, 55, 96))
    u, v = 0.04 * np.sin(angle), 0.012 - 0.015 - 0.04 * np.cos(angle)
    np.savetxt('probe.csv', np.c_[u, v], delimiter=',')
    cross, traces = np.linspace(-0.04, 0.04, 4001)[:, None], 0
    for x, depth in ((0, 5), (-8, 10), (6, 15), (-3, 20), (9, 25)):
        # Fermat's principle, by trying every point of the membrane at y = -15 mm.
        times = (np.hypot(cross - u, v + 0.015) / 1397 + np.hypot(cross - x * 1e-3, depth * 1e-3) / 1540).min(0)
        late = (np.arange(1000)[:, None] / 20e6 - times) * 1540
        traces = traces - late * np.exp(-late**2 / 1.8e-7)
    np.save('scan.npy', traces)
    """);
        String call =
                "reconstruct @scan.npy --sensor @probe.csv --sampling-rate 20e6 --waves 3d --size 151x151 --pixel 2e-4 --centre 0,0"
                        + " --sound-speed 1540";
        for (String solver : List.of("direct", "beamform")) {
            cli.ok(call + " --couplant 1397:0.027998 --solver " + solver + " -o @" + solver + ".npy");
        }
        cli.ok(call + " --solver direct -o @plain.npy");
        cli.python(
                """
    def worst(name):
        image, errors = np.load(name), []
        for x, depth in ((0, 5), (-8, 10), (6, 15), (-3, 20), (9, 25)):
            row, column = 5 * depth, 75 + 5 * x
            near = image[row - 20 : row + 21, column - 20 : column + 21]
            errors.append(np.hypot(*(np.array(np.unravel_index(near.argmax(), near.shape)) - 20)))
        return max(errors)
    assert worst('direct.npy') <= 1 and worst('plain.npy') > 5, (worst('direct.npy'), worst('plain.npy'))
    assert worst('beamform.npy') <= 2, worst('beamform.npy')
    """);
    }

    @ParameterizedTest
    @CsvSource({
        "'np.full((40, 48), 1500.0)', 40",
        "'np.where(np.eye(48), np.nan, 1500)', NaN",
        "'np.where(np.eye(48), 1.5, 1500)', no tissue"
    })
    void aBadMapIsRefused(String map, String cause) throws IOException {
        cli.scans("np.save('scan.npy', ball(RING, (1e-3, 0, 0)).T); np.save('map.npy', " + map + ")");
        Cli.Result result = cli.run("reconstruct @scan.npy --sound-speed @map.npy -o @out.npy" + RING);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"noise", "0.1 * noise + 50 * np.exp(-np.arange(200) / 2)[:, None] + np.random.rand(48)"})
    void noiseAndAnEmptyTankGiveNothing(String traces) throws IOException {
        cli.python("np.random.seed(1); noise = np.random.randn(200, 48); np.save('scan.npy', " + traces + ")");
        assertThat(cli.run("reconstruct @scan.npy --calibrate auto --offset remove --sound-speed 1500 -o @out.npy"
                                + RING)
                        .err())
                .contains("Nothing found of a body")
                .doesNotContain("Found a");
    }

    @Tag(Cli.FULL)
    @Test
    void aSimulatedBodyIsFoundAndItsSavedSetupGivesTheSameImage() throws IOException {
        String flags =
                "reconstruct {}:data --sensor ring --radius 16e-3 --detectors 256 --sampling-rate 40e6 --size 224x224 --pixel 1e-4";
        Path body = Cli.shared("tissue/body.mat");
        cli.ok(
                flags + " --calibrate auto --solver tv --save-setup @found.toml --speed-plot @map.png -o @found.h5",
                body);
        cli.ok("reconstruct {}:data --setup @found.toml --solver tv -o @again.npy", body);
        cli.python(
                "truth = scipy.io.loadmat(r'" + body + "')['p0']\n"
                        + """
    out = h5py.File('found.h5')
    image = out['image'][()]
    error = image * np.vdot(image, truth) / np.vdot(image, image) - truth
    psnr, water = 10 * np.log10(truth.max() ** 2 / np.mean(error**2)), out['sound_speed_map'][0, 0]
    assert psnr > 32.5 and abs(water - 1495) < 8 and out['outline'].shape == truth.shape, (psnr, water)
    assert np.linalg.norm(np.load('again.npy') - image) < 1e-3 * np.linalg.norm(image)
    """);
    }

    @Test
    @Tag(Cli.FULL)
    void theMouseIsCalibratedWithNoFlag() throws IOException {
        cli.ok(
                "reconstruct {} --wavelengths 0 --size 256x256 --pixel 1e-4 -o @mouse.h5",
                Cli.shared("measured/arc-mouse.hdf5"));
        cli.python(
                "focused = np.load(r'" + Cli.shared("measured/arc-mouse-focused.npy") + "')\n"
                        + """
    out = h5py.File('mouse.h5')
    speeds, image = out['sound_speed_map'][()], out['image'][()].squeeze()
    assert 1430 < speeds[0, 0] < 1460 and 1540 < speeds[out['outline'][()] > 0].mean() < 1600
    assert np.corrcoef(image.ravel(), focused.ravel())[0, 1] > 0.9
    """);
        cli.ok(
                "reconstruct {} --wavelengths 0 --size 128x128 --pixel 1e-4 --centre 6.4e-3,6.4e-3 --solver direct --calibrate auto -o @part.h5",
                Cli.shared("measured/arc-mouse.hdf5"));
        cli.python(
                "error = abs(h5py.File('part.h5')['sound_speed_map'][()] - h5py.File('mouse.h5')['sound_speed_map'][128:, 128:]).max(); assert error < 15, error");
    }

    @Test
    void aGivenSpeedStaysUnlessAnotherIsClearlySharper() throws IOException {
        cli.scans("np.save('scan.npy', (ball(RING, (1e-3, 0, 0)) + ball(RING, (-2e-3, 1e-3, 0))).T)");
        String call = "reconstruct @scan.npy --calibrate auto -o @out.npy" + RING + " --sound-speed ";
        assertThat(cli.ok(call + 1501).err()).contains("The speed stays at 1501 m/s");
        assertThat(cli.ok(call + 1460).err()).containsPattern("sharpest at 1(49|50)\\d m/s\\.");
    }
}
