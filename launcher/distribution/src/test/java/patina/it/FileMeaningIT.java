package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

/** Files as other programs write them, of a ball whose sound is known in closed form. */
class FileMeaningIT extends Driven {
    static final String TOOLS =
            """
            def ball(places, source, samples=300):
                '''[detector, time] of a Gaussian ball of peak 1 and deviation 0.25 mm, at 20 MHz and 1500 m/s.'''
                r = np.linalg.norm(places - np.array(source), axis=1)[:, None]
                u = r - 75e-6 * np.arange(samples)
                return (u / (2 * r) * np.exp(-u * u / (2 * 25e-5 ** 2))).astype('f4')

            def ipasc(name, data, places, view=None, **meta):
                with h5py.File(name, 'w') as f:
                    f['binary_time_series_data'] = data = data.reshape(data.shape + (1,) * (4 - data.ndim))
                    meta = dict(ad_sampling_rate=2e7, speed_of_sound=1500., sizes=data.shape) | meta
                    for key in meta:
                        f['meta_data/' + key] = meta[key]
                    if view:
                        f['meta_data_device/general/field_of_view'] = np.array(view) * 1e-3
                    for i, place in enumerate(places):
                        f['meta_data_device/detectors/%010d/detector_position' % i] = place

            line = np.outer(np.arange(33) - 16, [3e-4, 0, 0])
            angles = np.arange(60) * np.pi / 30
            ring = 9e-3 * np.c_[np.cos(angles), 0 * angles, np.sin(angles)]
            traces = ball(line, [15e-4, 0, 6e-3])
            """;

    /** With these, the ball under the line is in row 20 and column 21. */
    private static final String LINE = " --solver direct --pixel 3e-4 --size 40x33";

    private static final String PLAIN = LINE + " --sampling-rate 20e6";

    private void make(String program) throws IOException {
        cli.python(TOOLS + program);
    }

    private static void assertBall(FloatArray image) {
        assertThat(Samples.missBy(image, 20, 21, 99)).isZero();
        assertThat(image.values()[20 * 33 + 21]).isPositive();
    }

    @Test
    void aLinesImageDependsOnNeitherOrderNorAxisNorOriginNorAGap() throws IOException {
        make(
                """
                random = np.random.default_rng(5)
                ipasc('plain.h5', traces, line)
                ipasc('gap.h5', np.delete(traces, 9, 0), np.delete(line, 9, 0))
                for i in range(6):
                    order = random.permutation(33) if i else np.arange(33)[::-1]
                    turn = random.uniform(-0.7, 0.7) * (i > 2)
                    along = np.roll([np.cos(turn), np.sin(turn), 0], i % 2)
                    ipasc(f'{i}.h5', traces[order], np.outer(line[order, 0], along) + random.uniform(-0.1, 0.1, 3))
                """);
        FloatArray expected = cli.array("reconstruct @plain.h5" + LINE);
        assertBall(expected);
        assertBall(cli.array("reconstruct @gap.h5" + LINE));
        for (int i = 0; i < 6; i++) {
            assertThat(Samples.error(cli.array("reconstruct @" + i + ".h5" + LINE), expected))
                    .as("file %d", i)
                    .isLessThan(1e-3);
        }
    }

    @Test
    void aRingsImageDependsOnNeitherOrderNorTurnNorOrigin() throws IOException {
        make(
                """
                random = np.random.default_rng(6)
                for i in range(5):
                    a = random.permutation(angles + random.uniform(0, 6))[:60 - i % 2]
                    places = np.roll(9e-3 * np.c_[np.cos(a), np.sin(a), 0 * a], i == 4, 1)
                    ipasc(f'{i}.h5', ball(places, np.roll([18e-4, -9e-4, 0], i == 4)), places + random.uniform(-0.1, 0.1, 3))
                """);
        for (int i = 0; i < 5; i++) {
            assertThat(Samples.correlation(
                            cli.array("reconstruct @" + i + ".h5 --solver direct --pixel 15e-5 --size 41x41"),
                            Samples.gaussian(41, 41, 14, 32, 25 / 15.0)))
                    .as("file %d", i)
                    .isGreaterThan(0.97);
        }
    }

    @Test
    void aPlanarArrayGivesAVolume() throws IOException {
        make(
                """
                plane = np.array([[x, y, 0] for y in range(-5, 6) for x in range(-5, 6)]) * 4e-4
                ipasc('plane.h5', ball(plane, [8e-4, -4e-4, 2e-3], 100), plane)
                """);
        FloatArray volume = cli.array("reconstruct @plane.h5 --solver direct --size 9x11x11");
        assertThat(volume.values()[5 * 121 + 4 * 11 + 7])
                .isEqualTo((float) volume.statistics().getMax());
    }

    @Test
    void anImageKeepsItsPlaceItsWavelengthsAndItsValueOnAnyGrid() throws IOException {
        make(
                """
                ipasc('ring.h5', ball(ring, [2e-3, 0, -1e-3]), ring, [0, 4, 0, 0, -3, 1], acquisition_wavelengths=[8e-7])
                """);
        cli.ok("reconstruct @ring.h5 --solver direct --pixel 1e-4 -o @fine.nii");
        cli.ok("reconstruct @ring.h5 --solver direct --pixel 2e-4 -o @coarse.nii");
        cli.python(
                """
                for name, side in ('fine.nii', 40), ('coarse.nii', 20):
                    file = nibabel.load(name)
                    image = file.get_fdata().reshape(side, side)
                    core = image * (image > 0.3 * image.max())
                    index = [(core * axis).sum() / core.sum() for axis in np.indices(image.shape)]
                    np.testing.assert_allclose((file.affine @ [*index, 0, 1])[:3], [2, 0, -1], atol=0.02)
                    # The ball's integral across the slice in mm, at the pixels nearest to its centre.
                    np.testing.assert_allclose(image.max(), 0.25 * np.sqrt(2 * np.pi) * np.exp(-(2 / side / 0.25) ** 2), rtol=0.08)
                """);
    }

    @Test
    void energiesAndAnImpulseResponseAreApplied() throws IOException {
        make(
                """
                ipasc('ipasc.h5', np.stack([traces, 3 * traces], 2), line, pulse_energy=[0.01, 0.03], acquisition_wavelengths=[7e-7, 8e-7])
                with h5py.File('patato.h5', 'w') as f:
                    f['raw_data'] = -np.stack([traces, 3 * traces])[None]
                    f['raw_data'].attrs.update(fs=2e7, speedofsound=1500.)
                    f['GEOMETRY'], f['wavelengths'], f['OverallCorrectionFactor'] = line, [700., 800.], [[1., 3.]]
                    f['irf'] = -np.eye(300)[150]
                """);
        for (String name : List.of("ipasc.h5", "patato.h5")) {
            FloatArray images = cli.array("reconstruct @" + name + LINE).frame(0);
            assertBall(images.frame(0));
            assertThat(Samples.error(images.frame(1), images.frame(0))).isLessThan(1e-4);
            cli.ok("reconstruct @" + name + " -o @image.h5" + LINE);
            cli.python("np.testing.assert_allclose(h5py.File('image.h5')['wavelength_nm'], [700, 800])");
        }
    }

    @Test
    void whatIsNotAppliedIsNamed() throws IOException {
        make(
                """
                ipasc('scan.h5', np.stack([traces] * 2, 2)[:, :, None], line, speed_of_sound=[1480., 1560.],
                      measurement_spatial_poses=[[0.] * 6, [6e-3] + [0.] * 5])
                """);
        assertThat(cli.ok("reconstruct @scan.h5 -o @image.npy" + LINE).err())
                .contains("not applied", "1480 to 1560", "poses");
        assertThat(cli.ok("info @scan.h5").out()).contains("1480 to 1560", "poses");
    }

    @Test
    void framesLastAndALateStartNeedNoFlag() throws IOException {
        make(
                """
                scipy.io.savemat('buffer.mat', {'rf': np.stack([traces.T] * 3, 2)})
                np.savetxt('late.csv', np.c_[np.arange(300) / 2e7, traces.T][40:], delimiter=',', comments='',
                           header=','.join(['Time (sec)'] + [f'ch{i}' for i in range(33)]))
                """);
        FloatArray frames = cli.array("reconstruct @buffer.mat" + PLAIN);
        assertThat(frames.shape()).containsExactly(3, 40, 33);
        assertBall(frames.frame(2));
        assertBall(cli.array("reconstruct @late.csv" + LINE));
    }

    @Test
    void blankingTakesASpikeAtThePulseButNotTheSkin() throws IOException {
        make(
                """
                n = np.arange(300)
                traces += np.random.default_rng(1).normal(0, 1e-5, traces.shape)
                ipasc('skin.h5', traces + 0.2 * np.exp(-(n - 14.) ** 2 / 3), line)
                ipasc('spike.h5', traces + 0.2 * np.exp(-n / 2) * (n < 6), line)
                """);
        assertThat(cli.ok("reconstruct @skin.h5 -o @image.npy" + LINE).err()).doesNotContain("Blanking");
        assertThat(cli.ok("reconstruct @spike.h5 -o @image.npy" + LINE).err()).contains("Blanking");
    }

    @Test
    void twoDimensionalWavesInAScannersFormatAreSuggested() throws IOException {
        cli.save("p0.npy", Samples.gaussian(40, 33, 20, 21, 1));
        cli.ok("simulate @p0.npy --pixel 3e-4 --sampling-rate 20e6 --samples 300 -o @flat.npy");
        make("ipasc('flat.h5', np.load('flat.npy').T, line); ipasc('round.h5', traces, line)");
        assertThat(cli.ok("reconstruct @flat.h5 -o @image.npy" + LINE).err()).contains("--waves 2d");
        assertThat(cli.ok("reconstruct @round.h5 -o @image.npy" + LINE).err()).doesNotContain("--waves 2d");
    }

    @Test
    void autofocusTakesAFrameWithSignal() throws IOException {
        make(
                """
                frames = np.stack([0 * traces, traces], 2) + np.random.default_rng(1).normal(0, 2e-5, (33, 300, 2))
                ipasc('scan.h5', frames[:, :, None], line)
                """);
        assertThat(cli.ok("reconstruct @scan.h5 --sound-speed auto -o @image.npy" + LINE)
                        .err())
                .containsPattern("sharpest at (149[2-9]|150[0-8]) m/s\\.");
    }
}
