package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Breaths, motion, light and a gas challenge. */
class ExperimentOverTimeIT extends Driven {
    private static final String SCAN = "reconstruct @s --size 41x41 --pixel 2e-4 --solver direct";

    /** Two vessels, of which the left one's sO2 rises by 0.15 in frame 60. A breath moves both for two frames in nine. */
    private void challenge(double breath) throws IOException {
        cli.scans(
                "breath = " + breath + "\n"
                        + """
    np.random.seed(2)
    def pulses():
        for frame in range(120):
            y = breath * (frame % 9 > 6)
            for w in range(2):
                energy = np.random.uniform(0.7, 1.3) * (breath == 0 or np.random.rand() > 0.03)
                t = blood(0.6 + 0.15 * (frame >= 60))[w] * ball(RING, (-2e-3, y, 0), width=5e-4) + blood(0.8)[w] * ball(RING, (2e-3, y, 0), width=5e-4)
                yield 1e5 * energy * t + 150 * np.random.randn(48, 200), 5, energy
    ithera('s', pulses())
    y, x = np.indices((41, 41))
    np.save('mask.npy', 1.0 * (np.hypot(y - 20, x - 10) < 3) + 2 * (np.hypot(y - 20, x - 30) < 3))
    """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reject", "register"})
    void aChangeComesOutDespiteBreathsAndMissedShots(String motion) throws IOException {
        challenge(8e-4);
        String said = cli.ok(SCAN + " --average 6 --motion " + motion + " -o @images.h5")
                .err();
        assertThat(said.contains("frames: 7, 8, 16, 17")).as(said).isEqualTo(motion.equals("reject"));
        cli.ok(
                "unmix @images.h5 --baseline 0:9 --challenge 10:19 --regions @mask.npy --table @table.csv --plot @plot.png --change @change.h5 -o @out.h5");
        cli.python(
                """
    import csv
    means = {(row['region'], row['quantity']): float(row['mean']) for row in csv.DictReader(open('table.csv'))}
    print(means)
    assert abs(means['1', 'so2_change'] - 0.15) < 0.02 and abs(means['2', 'so2_change']) < 0.02, means
    assert means['1', 'responding'] > 0.9 and means['2', 'responding'] < 0.05, means
    assert abs(h5py.File('change.h5')['so2_change'][20, 10] - 0.15) < 0.02
    """);
    }

    @Test
    void aStillSeriesKeepsItsFramesWhileItsOxygenChanges() throws IOException {
        challenge(0);
        cli.ok(SCAN + " --motion reject -o @images.npy");
        cli.python("share = np.isnan(np.load('images.npy')).any((1, 2, 3)).mean(); assert share < 0.05, share");
    }

    /** An artery and a vein lie 1 mm apart, and the vein's brightness over the artery's changes from image to image. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[[1, 3], [3, 1]]]",
                "[[[1, dye]] for dye in (0, 0.2, 0.7, 1.7, 3.2)]",
                "[[[lit, lit / 2]] for lit in (0, 1, 1, 1)]"
            })
    void aStillSceneStaysWhileItsContrastChanges(String brightness) throws IOException {
        cli.scans("np.random.seed(1); t = np.einsum('fwv,vdt->fwdt', " + brightness
                + ", [ball(RING, (x, 0, 0), width=2e-4) for x in (-4e-4, 6e-4)])\n"
                + "patato('s', t + 0.01 * abs(t).max() * np.random.randn(*t.shape))");
        FloatArray still = cli.array(SCAN);
        assertThat(cli.ok(SCAN + " --motion register -o @moved.npy").err()).containsPattern("by 0.0[0-4] mm at most");
        assertThat(Samples.error(Npy.read(file("moved.npy")), still)).isLessThan(0.1);
    }

    @Test
    void aDyesFirstPassIsKeptAndABreathDuringItDropped() throws IOException {
        cli.scans(
                """
np.random.seed(1)
spots = np.random.uniform(-3e-3, 3e-3, (12, 2))
def frame(k):
    dye = 5 * np.exp(-((k - 20) / 2) ** 2)
    return sum((1 + dye * (i % 3 == 0)) * ball(RING, (x, y + 4e-4 * (k in (8, 26)), 0), width=2e-4) for i, (x, y) in enumerate(spots))
patato('s', np.array([[frame(k)] for k in range(40)]) + 3e-4 * np.random.randn(40, 1, 48, 200))
""");
        assertThat(cli.ok(SCAN + " --motion reject -o @images.npy").err())
                .contains("dropping 2 of 40 chosen frames: 8, 26");
    }

    @Test
    void registeredFramesKeepSmallVesselsPeaks() throws IOException {
        cli.scans(
                """
    np.random.seed(3)
    shifts = np.r_[[[0, 0]], np.random.uniform(-8e-4, 8e-4, (11, 2))]
    ithera('s', ((1e5 * sum(ball(RING, (x + u, y + v, 0), width=2e-4) for x, y in ((-2e-3, 0), (1e-3, 2e-3))) + 20 * np.random.randn(48, 200), 0, 1)
                 for u, v in shifts), (700,))
    """);
        double still = cli.array(SCAN + " --frames 0").statistics().getMax();
        assertThat(cli.array(SCAN + " --average all").statistics().getMax()).isLessThan(0.5 * still);
        assertThat(cli.array(SCAN + " --average all --motion register")
                        .statistics()
                        .getMax())
                .isGreaterThan(0.9 * still);
    }

    @ParameterizedTest
    @ValueSource(strings = {"light-1", "light-2"})
    void theCorrectionForLightLessensTheErrorOfSo2(String scene) throws IOException {
        Path file = Cli.shared("tissue/" + scene + ".npz");
        String call =
                "unmix {}:images --outline {}:body --pixel 2.5e-4 --wavelengths-nm 700,730,760,800,850 --least-signal 0";
        cli.ok(call + " -o @plain.h5", file, file);
        cli.ok(call + " --fluence diffusion -o @lit.h5", file, file);
        cli.ok(call + " --fluence diffusion --light absorption=2 -o @dark.h5", file, file);
        assertThat(cli.run(call + " --fluence diffusion --light absorbtion=2 -o @dark.h5", file, file)
                        .err())
                .contains("no option 'absorbtion'");
        cli.python(
                "scene = np.load(r'" + file + "')\n"
                        + """
    def error(name):
        wrong = h5py.File(name)['so2'][()] - scene['true_so2']
        assert np.isnan(wrong[scene['body'] == 0]).all()
        return np.mean([abs(wrong[scene['vessels'] == k].mean()) for k in range(1, 13)])
    errors = [error(name + '.h5') for name in ('plain', 'lit', 'dark')]
    assert errors[1] <= 0.6 * errors[0] and errors[2] < 0.15, errors
    assert 'diffusion.absorption=0.2' in json.loads(h5py.File('lit.h5')['patina'][()])['settings']
    """);
    }
}
