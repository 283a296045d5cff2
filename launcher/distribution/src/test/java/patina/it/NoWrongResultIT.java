package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Inputs that invite a wrong guess, a wrong result or endless work. */
class NoWrongResultIT extends Driven {
    private static final String BALL = " --sampling-rate 20e6 --sound-speed 1500 --solver direct";

    private void assertRefused(String call, String... causes) {
        Cli.Result result = cli.run(call + " -o @out.npy");
        assertThat(result.exit()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).contains(causes);
    }

    @Test
    void aFieldOfViewHasItsImageAtAnyDepthAndIsCutToWhatWasHeard() throws IOException {
        cli.scans(
                "t = ball(LINE, (0, 0, 9e-3))[None, None]\n"
                        + "ipasc('round.h5', t, LINE, [-3e-3, 3e-3, 0, 0, 6e-3, 12e-3]); ipasc('huge.h5', t, LINE, [-2, 2, 0, 0, 0, 4])");
        assertThat(Samples.missBy(cli.array("reconstruct @round.h5 --solver direct"), 19.5, 19.5, 99))
                .isLessThan(1);
        FloatArray cut = cli.array("reconstruct @huge.h5 --solver direct --pixel 3e-4");
        assertThat(cut.shape()).containsExactly(50, 131);
        assertThat(Samples.missBy(cut, 30, 65, 999)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".T"})
    void aSquareFrameIsReadInTheOrderThatItsValuesShow(String turn) throws IOException {
        cli.scans("a = np.arange(160) * np.pi / 80\n"
                + "np.save('scan.npy', ball(8e-3 * np.c_[np.cos(a), np.sin(a), 0 * a], (1e-3, 0, 0), 160)" + turn
                + ")");
        String call = "reconstruct @scan.npy --sensor ring --radius 8e-3 --size 31x31 --pixel 2e-4" + BALL;
        assertThat(Samples.missBy(cli.array(call + " --waves 3d"), 15, 20, 99)).isZero();
        assertThat(cli.ok(call + " -o @out.npy").err()).contains("--order", "--waves 3d");
    }

    @Test
    void aTableThatCoversAnAreaGivesAVolumeAndNeedsThreeColumnsForIt() throws IOException {
        cli.scans("p = np.c_[np.indices((8, 8)).reshape(2, -1).T * 1e-3 - 3.5e-3, np.full(64, 5e-3)]\n"
                + "np.save('scan.npy', ball(p, (0, 0, 0))); np.savetxt('xyz.txt', p); np.savetxt('xy.txt', p[:, :2])\n"
                + "open('units.csv', 'w').write('n,x,y\\n1,1.5 mm,2 mm\\n2,2.5 mm,2 mm\\n')");
        cli.ok("reconstruct @scan.npy --sensor @xyz.txt --pixel 2e-4 -o @volume.h5" + BALL);
        cli.python(
                """
                with h5py.File('volume.h5') as f:
                    image = f['image'][:]
                    place = f['origin'][:] + 2e-4 * np.array(np.unravel_index(image.argmax(), image.shape)) @ f['axes'][:]
                assert image.ndim == 3 and np.abs(place).max() < 2e-4, place
                """);
        assertRefused("reconstruct @scan.npy --sensor @xy.txt --size 8x8x8" + BALL, "x, y and z");
        assertRefused("reconstruct @scan.npy --sensor @units.csv" + BALL, "2.5 mm", "header");
        assertRefused(
                "reconstruct @scan.npy --sensor @xyz.txt --axes wavelength,row,column,time" + BALL,
                "frame, wavelength, time or detector");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "m = Image.fromarray((big + 2 * small).astype('u1')); m.putpalette([0, 0, 0, 0, 128, 0, 128, 0, 0])|png|1=305 2=109",
                "m = Image.fromarray((3 * big + 7 * small).astype('u1'))|png|3=305 7=109",
                "m = Image.fromarray((255 * big).astype('u1'))|png|1=305",
                "m = Image.fromarray(np.where(big[..., None], (0, 0, 0, 255), (255, 255, 255, 0)).astype('u1'))|png|1=305",
                "m = Image.fromarray(np.where(big[..., None], (255, 0, 0), (255, 255, 255)).astype('u1'))|png|1=305",
                "m = Image.fromarray((255 * np.clip(10.45 - r, 0, 1)).astype('u1'))|png|1=305",
                "m = Image.fromarray((255 * big).astype('u1'))|jpg|1=305"
            })
    void aMaskMeansWhatWasDrawn(String how, String ending, String areas) throws IOException {
        cli.python("from PIL import Image\ny, x = np.mgrid[:48, :64]; r = np.hypot(y - 20, x - 24)\n"
                + "big, small = r < 10, np.hypot(y - 30, x - 50) < 6; np.save('images.npy', np.ones((2, 48, 64)))\n"
                + how + "\nm.save('mask." + ending + "')");
        assertThat(cli.ok("unmix @images.npy --wavelengths-nm 700,850 --pixel 1e-3 -o @out.h5 --regions @mask."
                                + ending)
                        .out()
                        .lines()
                        .filter(line -> line.contains("so2"))
                        .map(line -> line.split(",")[2] + "=" + line.split(",")[5])
                        .collect(Collectors.joining(" ")))
                .isEqualTo(areas);
    }

    @ParameterizedTest
    @ValueSource(strings = {"truncate=True", "volumetric=True", "volumetric=True, compression='zlib', rowsperstrip=24"})
    void aTiffOfOneDirectoryGivesAllItsFrames(String how) throws IOException {
        cli.python(
                "a = np.random.rand(5, 64, 16).astype('f4'); np.save('a.npy', a); tifffile.imwrite('a.tif', a, photometric='minisblack', "
                        + how + ")");
        assertThat(stored(file("a.tif"), "picture", "picture").values())
                .isEqualTo(Npy.read(file("a.npy")).values());
    }

    @Test
    void anImageThatCannotBeRightIsWarnedOfEvenWhenQuiet() throws IOException {
        cli.scans(
                """
                import torch
                patato('scan.h5', vessel(.8, [[1, 1]])); patato('upside.h5', -vessel(.8, [[1, 1]]))
                ones = torch.nn.Conv2d(1, 1, 1); torch.nn.init.zeros_(ones.weight); torch.nn.init.ones_(ones.bias)
                torch.jit.script(ones).save('ones.pt')
                torch.nn.init.constant_(ones.bias, -9); torch.jit.script(ones).save('zeros.pt')
                for layer in torch.nn.Dropout(.3), torch.nn.BatchNorm2d(1):
                    torch.jit.trace(layer, torch.rand(1, 1, 8, 8), check_trace=False).save(type(layer).__name__ + '.pt')
                """);
        String call =
                " @scan.h5 --size 31x31 --pixel 2e-4 --response none --solver pnp --quiet --set denoiser=" + cli.folder;
        assertThat(cli.ok("reconstruct" + call + "/ones.pt -o @out.npy").err()).contains("Warning: a fit");
        assertThat(cli.ok("study" + call + "/zeros.pt -o @study").err())
                .contains("Warning: an image is zero", "(scan.h5)");
        assertRefused("reconstruct" + call + "/Dropout.pt", "eval()");
        assertRefused("reconstruct" + call + "/BatchNorm2d.pt", "eval()");
    }

    /** Every frame is noisy enough to leave its fit in doubt, so only the detectors' agreement tells the one without sound. */
    @Test
    void aFrameOfMereNoiseInASeriesIsWarnedOf() throws IOException {
        cli.scans(
                """
                np.random.seed(2)
                sound = vessel(.8, [[1, 1]])[0, :1]
                noise = 0.38 * abs(sound).max() * np.random.randn(6, *sound.shape)
                patato('heard.h5', sound + noise)
                patato('silent.h5', sound * np.array([1, 1, 1, 1, 0, 1]).reshape(6, 1, 1, 1) + noise)
                """);
        String flags = ".h5 --size 41x41 --pixel 2e-4 --response none --solver tv --calibrate none -o @out.npy";
        Cli.Result heard = cli.ok("reconstruct @heard" + flags);
        assertThat(heard.out()).containsPattern("residual 0\\.[5-7]");
        assertThat(heard.err()).doesNotContain("Warning");
        assertThat(cli.ok("reconstruct @silent" + flags).err()).contains("no more than noise would");
    }

    @Test
    void aLongStackSaysHowManyOfItsFramesWereJudged() throws IOException {
        cli.scans("patato('scan.h5', np.repeat(vessel(.8, [[1, 1]])[:1, :1], 150, 0))");
        String call = "reconstruct @scan.h5 --size 31x31 --pixel 2e-4 --solver direct -o @out.npy";
        assertThat(cli.ok(call).out()).contains("worst of 3 frames");
        assertThat(cli.ok(call + " --frames 0:63").out()).contains("worst frame");
    }

    @Test
    void absurdWorkIsRefusedWithItsCause() throws IOException {
        cli.scans(
                """
                t = vessel(.8, [[1, 1]]); patato('scan.h5', t)
                with h5py.File('scan.h5', 'a') as f:
                    del f['raw_data']
                    data = f.create_dataset('raw_data', (10**9, 2, 48, 200), 'f4', chunks=t.shape)
                    data[:1] = t; data.attrs.update(fs=20e6, speedofsound=1500.)
                np.savetxt('bowl.txt', np.random.default_rng(0).normal(size=(40000, 3)) * 2e-3); np.save('bowl.npy', np.ones((40, 40000), 'f4'))
                """);
        String call = "reconstruct @scan.h5 --solver direct --size 31x31 --pixel 2e-4";
        assertThat(Samples.missBy(cli.array(call + " --frames 0").frame(0).frame(0), 15, 20, 99))
                .isZero();
        assertRefused(call, "1000000000 frames", "--frames");
        assertRefused(
                "reconstruct @bowl.npy --sensor @bowl.txt --size 600x600x600 --pixel 1e-4" + BALL,
                "600 x 600 x 600",
                "smaller --size");
    }
}
