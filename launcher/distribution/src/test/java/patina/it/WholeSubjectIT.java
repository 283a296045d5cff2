package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calibration looks at the whole subject, whichever part is imaged. */
class WholeSubjectIT extends Driven {
    /** Writes balls in a disc of 5 mm and some speed, in water of 1500 m/s, with straight rays. */
    private void disc(int speed) throws IOException {
        cli.scans(
                "speed = " + speed + "\n"
                        + """
np.random.seed(5)
places = 15e-3 * np.array([[np.cos(a), np.sin(a), 0] for a in np.arange(128) * np.pi / 64])
radii, angles = np.r_[np.full(220, 4.9e-3), 4.5e-3 * np.sqrt(np.random.rand(40))], np.r_[np.arange(220) * np.pi / 110, 7 * np.random.rand(40)]
balls, t = np.c_[radii * np.cos(angles), radii * np.sin(angles), np.r_[np.full(220, 0.3), np.ones(40)]], 0
for x, y, size in balls:
    way = places[:, :2] - (x, y)
    r = np.hypot(*way.T)[:, None]
    along = way @ (x, y) / r[:, 0]
    chord = (np.sqrt(along**2 + 25e-6 - x * x - y * y) - along)[:, None]
    u = (chord + speed * ((r - chord) / 1500 - np.arange(320) / 20e6)) / 1.5e-4
    t = t + size * u * np.exp(-u * u / 2) / r
patato('scan.h5', np.array([[t, 0.7 * t]]) + 0.01 * abs(t).max() * np.random.randn(1, 2, 128, 320), places)
np.save('balls.npy', balls)
""");
    }

    @Test
    void aQuarterOfASlowBodyGetsTheWholeViewsSpeedsAndKeepsThemWhenSaved() throws IOException {
        disc(1420);
        String call = "reconstruct @scan.h5 --pixel 1.5e-4 --solver direct --calibrate auto --wavelengths ";
        cli.ok(call + "0:1 --size 96x96 -o @whole.h5");
        cli.ok(call + "1 --size 48x48 --centre 3.6e-3,3.6e-3 --save-setup @found.toml -o @part.h5");
        cli.ok("reconstruct @scan.h5 --setup @found.toml --solver direct --wavelengths 1 -o @again.h5");
        cli.python(
                """
whole, part, again = (h5py.File(name + '.h5') for name in ('whole', 'part', 'again'))
speeds = whole['sound_speed_map'][()]
assert abs(speeds[0, 0] - 1500) < 10 and abs(speeds[40:56, 40:56].mean() - 1420) < 15 and speeds.max() < speeds[0, 0] + 1, speeds[48]
assert abs(part['sound_speed_map'][()] - speeds[48:, 48:]).mean() < 2
image = part['image'][()].squeeze()
assert np.corrcoef(image.ravel(), whole['image'][0, 1, 48:, 48:].ravel())[0, 1] > 0.99
assert np.linalg.norm(again['image'][()].squeeze() - image) < 1e-3 * np.linalg.norm(image)
""");
    }

    @Tag(Cli.FULL)
    @Test
    void anEvenBodyThatReachesPastTheEdgeLosesNothing() throws IOException {
        disc(1500);
        String call = "reconstruct @scan.h5 --wavelengths 0 --size 48x48 --pixel 1.5e-4 --centre 3.6e-3,0";
        assertThat(cli.ok(call + " -o @found.npy").err())
                .doesNotContain("Found a body of", "Found a map", "Found a table of the channels");
        cli.ok(call + " --calibrate none -o @plain.npy");
        cli.python(
                """
y, x = (np.indices((48, 48)) - 23.5) * 1.5e-4
truth = sum(size * np.exp(-((x + 3.6e-3 - u) ** 2 + (y - v) ** 2) / 4.5e-8) for u, v, size in np.load('balls.npy'))
found, plain = (np.load(name + '.npy').squeeze() for name in ('found', 'plain'))
errors = [np.linalg.norm(image * np.vdot(image, truth) / np.vdot(image, image) - truth) for image in (found, plain)]
assert 20 * np.log10(errors[0] / errors[1]) < 0.5, errors
""");
    }

    /** Two cylinders and a tube have just the optics that the correction assumes. Their vessels' sO2 is 0.75. */
    @Tag(Cli.FULL)
    @Test
    void theOutlineIsTheSkinOfEachBodySoThatTheCorrectionForLightHelps() throws IOException {
        cli.scans(
                """
places = 20e-3 * np.array([[np.cos(a), np.sin(a), 0] for a in np.arange(128) * np.pi / 64])
y, x = (np.indices((96, 96)) - 47.5) * 2.5e-4
radii, tube = (np.hypot(x + 4e-3, y), np.hypot(x - 7e-3, y + 3e-3)), np.hypot(x - 6e-3, y - 5e-3) < 7e-4
vessels = sum(np.exp(-((x - x[at]) ** 2 + (y - y[at]) ** 2) / 1.25e-7) for at in ((48, 32), (40, 28), (56, 38)))
pulse, t = np.arange(-60, 61) * 1500 / 80e6 / 1.6e-4, np.zeros((1, 2, 128, 512))
for w, nm in enumerate((700, 850)):
    ground = 0.2 * blood(0.5)[w] / 0.79
    k = 100 * np.sqrt(30 * 800 / nm * ground + 2.7)
    light = sum((r < most) * np.i0(k * r) / np.i0(k * most) for r, most in zip(radii, (7e-3, 3e-3)))
    pressure = light * (ground + vessels * blood(0.8)[w] / 0.79) + tube * blood(0.95)[w]
    for d, place in enumerate(places):
        r = np.hypot(x - place[0], y - place[1]).ravel()
        shells = np.bincount(np.rint(r * 80e6 / 1500).astype(int), pressure.ravel() / r, 2048)[:2048]
        t[0, w, d] = np.convolve(shells, -pulse * np.exp(-pulse**2 / 2), 'same')[::4]
patato('scan.h5', t + 0.005 * abs(t).max() * np.random.default_rng(1).normal(size=t.shape), places)
np.save('bodies.npy', 1.0 * ((radii[0] < 7e-3) | (radii[1] < 3e-3) | tube)); np.save('first.npy', 1.0 * (radii[0] < 7e-3))
""");
        cli.ok("reconstruct @scan.h5 --size 96x96 --pixel 2.5e-4 -o @images.h5");
        assertThat(cli.ok("unmix @images.h5 --fluence diffusion -o @lit.h5").err())
                .doesNotContain("outside the outline");
        cli.ok("unmix @images.h5 --fluence diffusion --outline @bodies.npy -o @best.h5");
        assertThat(cli.ok("unmix @images.h5 --outline @first.npy -o @plain.h5").err())
                .contains("outside the outline");
        cli.python(
                """
found, true = h5py.File('images.h5')['outline'][()] > 0, np.load('bodies.npy') > 0
assert (found & true).sum() > 0.92 * (found | true).sum()
lit, plain, best = (h5py.File(name + '.h5')['so2'][()].squeeze() for name in ('lit', 'plain', 'best'))
errors = [np.mean([abs(so2[at] - 0.75) for at in ((48, 32), (40, 28), (56, 38))]) for so2 in (lit, plain, best)]
assert errors[0] < min(errors[2] + 0.005, 0.6 * errors[1]) and abs(lit[68, 72] - 0.95) < 0.03, (errors, lit[68, 72])
""");
    }

    /** Noise must not pass for the subject's first sound, nor a phase for a delay. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6})
    void fewNoisyViewsOfOneBallKeepTheirSpeed(int step) throws IOException {
        cli.scans(
                "np.save('scan.npy', ball(RING, (9e-4, 1e-4, 0)).T + 1e-3 * np.random.default_rng(0).normal(size=(200, 48)))");
        cli.ok(
                "reconstruct @scan.npy --sensor ring --radius 8e-3 --sampling-rate 20e6 --waves 3d --size 24x20 --pixel 2e-4 --acquisition measured"
                        + " --solver direct --calibrate auto -o @out.h5 --use-detectors 0:47:" + step);
        cli.python(
                "import json; speed = json.loads(h5py.File('out.h5')['patina'][()].tobytes())['setup']['sound_speed']; assert abs(np.array(speed) - 1500).max() < 30, speed");
    }

    @Tag(Cli.FULL)
    @Test
    void theMouseWithoutItsResponseAndItsLowBandGetsAMapAndClearWater() throws IOException {
        cli.python(
                "mouse = h5py.File(r'" + Cli.shared("measured/arc-mouse.hdf5") + "')\n"
                        + """
import scipy.signal
t = mouse['raw_data'][:, :1].astype(float)
with h5py.File('scan.h5', 'w') as f:
    f['raw_data'] = scipy.signal.lfilter(*scipy.signal.butter(2, 3e5, 'high', fs=40e6), t - np.median(t, -1, keepdims=True)).astype('f4')
    f['raw_data'].attrs.update(mouse['raw_data'].attrs)
    f['GEOMETRY'] = mouse['GEOMETRY'][()]
""");
        assertThat(cli.ok("reconstruct @scan.h5 --size 256x256 --pixel 1e-4 -o @out.h5")
                        .err())
                .contains("Found a response in the water", "Found a map");
        cli.python(
                """
out = h5py.File('out.h5')
image, body = out['image'][()].squeeze(), out['outline'][()] > 0
assert image[~body].mean() < np.median(image[body]) / 5
""");
    }
}
