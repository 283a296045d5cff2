package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

/** The ways in which labs store a planar scan. Each holds the closed form of a ball's sound, 1 mm below point (5, 22) of 20 x 32. */
class PlaneFilesIT extends Driven {
    private static final String SCAN =
            """
            def plane(pitch_y=1e-4):
                y, x = np.meshgrid((np.arange(20) - 5) * pitch_y, (np.arange(32) - 22) * 1e-4, indexing='ij')
                r = np.sqrt(1e-6 + y * y + x * x)
                u = r - 1500 * 2e-8 * np.arange(96)[:, None, None]
                return (u / (2 * r) * np.exp(-(u / 1.3e-4) ** 2 / 2) + np.random.default_rng(0).normal(0, 1e-4, u.shape)).astype('f4')
            data = plane()
            kept = np.random.default_rng(1).random((20, 32)) < 0.25
            kept[0, 0] = kept[-1, -1] = True
            rows, columns = np.nonzero(kept)
            """;
    private static final String GEOMETRY = " --dt 2e-8 --sound-speed 1500 --solver direct";
    private static final String PLANE = " --sensor plane --pitch 1e-4" + GEOMETRY;

    private static List<Integer> peak(FloatArray volume) {
        int at = IntStream.range(0, volume.values().length)
                .boxed()
                .max(Comparator.comparingDouble(i -> volume.values()[i]))
                .orElseThrow();
        int columns = volume.size(volume.rank() - 1);
        int rows = volume.size(volume.rank() - 2);
        return List.of(at / columns / rows, at / columns % rows, at % columns);
    }

    private void assertRefused(String call, String... causes) {
        Cli.Result result = cli.run("reconstruct " + call + " -o @refused.npy");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(causes);
    }

    @Test
    void everyLayoutGivesTheBallInItsPlace() throws IOException {
        cli.python(
                SCAN
                        + """
                np.save('last.npy', data.transpose(1, 2, 0))
                np.save('xyt.npy', data.T)
                scipy.io.savemat('list.mat', {'sensor_data': data.reshape(96, -1).T, 'p0': np.zeros((9, 9))})
                scipy.io.savemat('cuboid.mat', {'sensor_data': data.transpose(1, 2, 0)[None]})
                with h5py.File('output.h5', 'w') as f:
                    f['p'] = data.reshape(1, 96, -1)
                    f.update({name: np.full((1, 1, 1), value) for name, value in dict(Nx=30, Ny=32, Nz=20, dx=1e-4, dy=1e-4, dz=1e-4).items()})
                with h5py.File('cuboid.h5', 'w') as f:
                    f['p/1'] = data[..., None]
                """);
        for (String call : List.of(
                "@last.npy" + PLANE,
                "@xyt.npy --axes x,y,time" + PLANE,
                "@list.mat --detectors 20x32" + PLANE,
                "@cuboid.mat" + PLANE,
                "@cuboid.h5" + PLANE,
                "@output.h5" + GEOMETRY)) {
            assertThat(peak(cli.array("reconstruct " + call))).as(call).containsExactly(10, 5, 22);
        }
        assertRefused("@xyt.npy --axes y,x,time --detectors 20x32" + PLANE, "20 x 32", "32 x 20");
    }

    @Test
    void aQuarterOfThePointsKeepsTheAmplitudeInEveryFormAndInAPlan() throws IOException {
        cli.python(
                SCAN
                        + """
                np.save('all.npy', data)
                np.save('mask.npy', kept)
                np.save('turned.npy', kept.T)
                np.save('zeros.npy', data * kept)
                np.save('nan.npy', np.where(kept, data, np.nan))
                np.save('list.npy', data[:, kept])
                np.savetxt('points.csv', np.c_[columns * 1e-4 - 1e-3, rows * 1e-4 - 1e-3, 0 * rows - 2e-3], delimiter=',')
                np.save('moving.npy', [data * kept, data * ~kept])
                data[40, 0, 0] = np.nan
                np.save('spoilt.npy', data)
                """);
        FloatArray whole = cli.array("reconstruct @all.npy" + PLANE);
        FloatArray masked = cli.array("reconstruct @all.npy --visited @mask.npy" + PLANE);
        assertThat(Samples.dot(masked, whole) / Samples.dot(whole, whole)).isBetween(0.85, 1.15);
        for (String call : List.of(
                "@zeros.npy" + PLANE,
                "@nan.npy" + PLANE,
                "@list.npy --sensor @points.csv" + GEOMETRY,
                "@all.npy --visited @mask.npy" + PLANE)) {
            assertThat(Samples.error(cli.array("reconstruct " + call), masked))
                    .as(call)
                    .isLessThan(1e-4);
            cli.ok("plan " + call + " -o @plan.json");
            assertThat(Samples.error(
                            cli.array("reconstruct " + call.substring(0, call.indexOf(' ')) + " --plan @plan.json"),
                            masked))
                    .as(call)
                    .isLessThan(1e-4);
        }
        assertRefused("@all.npy --visited @turned.npy" + PLANE, "32 x 20", "20 x 32");
        assertRefused("@spoilt.npy" + PLANE, "NaN");
        assertThat(cli.ok("reconstruct @moving.npy -o @moving.h5" + PLANE).err())
                .contains("Warning", "other points");
    }

    @Test
    void twoPitchesComeFromAFlagAFileOrAScannersHeaderAndAreRecorded() throws IOException {
        cli.python(
                SCAN
                        + """
                data = plane(1.5e-4)
                np.save('wide.npy', data)
                scipy.io.savemat('wide.mat', {'data': data, 'dx': 1e-4, 'dy': 1.5e-4})
                sgl = np.r_[32, 20, 96, 100, 150, 20, data.ravel(), 0].astype('>f4')
                sgl.tofile('wide[1]@t0.SGL')
                sgl[:-9].tofile('short.sgl')
                """);
        FloatArray flagged = cli.array("reconstruct @wide.npy --sensor plane --pitch 1.5e-4,1e-4" + GEOMETRY);
        assertThat(peak(flagged)).containsExactly(10, 8, 22);
        assertThat(Samples.error(cli.array("reconstruct @wide.mat --sensor plane" + GEOMETRY), flagged))
                .isLessThan(1e-4);
        cli.ok("reconstruct @wide[1]@t0.SGL --sound-speed 1500 --solver direct --calibrate none -o @wide.h5");
        assertThat(Samples.error(cli.array("reconstruct @wide[1]@t0.SGL --plan @wide.h5"), flagged))
                .isLessThan(0.02);
        assertRefused("@short.sgl", "cut short");
        assertRefused("@wide.npy --sensor plane --pitch 1,5e-4" + GEOMETRY, "decimal point");
        assertThat(cli.ok("info @wide.mat --dt 2e-8").out()).contains("--sensor plane");
    }

    @Test
    void aPictureColoursTheBallByItsDepth() throws IOException {
        cli.python(SCAN + "np.save('all.npy', data)");
        List<Float> hues = new ArrayList<>();
        for (int depth : List.of(13, 50)) {
            cli.ok("reconstruct @all.npy --size " + depth + "x20x32 --projection depth --fading 100 -o @depth.png"
                    + PLANE);
            // The first view is 384 dots wide, and begins at (66, 34).
            Color ball = new Color(ImageIO.read(file("depth.png").toFile())
                    .getRGB(depth == 13 ? 66 + 270 : 66 + 106, depth == 13 ? 34 + 66 : 34 + 42));
            hues.add(Color.RGBtoHSB(ball.getRed(), ball.getGreen(), ball.getBlue(), null)[0]);
        }
        assertThat(hues.get(0)).as("blue, near the bottom").isBetween(0.5f, 0.7f);
        assertThat(hues.get(1)).as("orange, near the top").isBetween(0.05f, 0.2f);
    }

    @Test
    void aVolumeThatCannotFitIsRefusedWithOneThatWould() throws IOException {
        cli.python(SCAN + "np.save('all.npy', data)");
        ProcessBuilder job = cli.process(
                Cli.HOME,
                "reconstruct @all.npy --size 80x400x400 -o @large.npy" + PLANE.replace("direct", "universal"));
        job.environment().put("SLURM_MEM_PER_NODE", "3000");
        assertThat(Cli.finish(job).err()).containsPattern("--size 80x2\\d\\dx2\\d\\d would fit");
    }

    @Test
    void aVolumeThatNoSolverCouldHoldIsRefusedWithOneThatWouldFit() throws IOException {
        cli.python(SCAN + "np.save('all.npy', data)");
        ProcessBuilder job = cli.process(Cli.HOME, "reconstruct @all.npy --size 400x1200x1200 -o @large.npy" + PLANE);
        job.environment().put("SLURM_MEM_PER_NODE", "500");
        assertThat(Cli.finish(job).err())
                .containsPattern("the memory that can be had; --size 400x17\\dx17\\d would fit");
    }
}
