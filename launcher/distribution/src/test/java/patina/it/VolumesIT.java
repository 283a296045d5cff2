package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Arrays round a volume, with the closed form of a ball's sound as the data. */
class VolumesIT extends Driven {
    private static final String TOOLS = FileMeaningIT.TOOLS
            + """
  k = np.arange(256) + 0.5
  across = np.sqrt(1 - (k / 256) ** 2)
  bowl = 0.012 * np.c_[across * np.cos(2.39996 * k), across * np.sin(2.39996 * k), -k / 256]
  source = np.array([11e-4, -7e-4, 5e-4])

  def check(name, source, low=0.8, high=1.2):
      '''The brightest voxel is within one of the source, and as bright as a ball of peak 1 is there.'''
      with h5py.File(name) as f:
          image = f['image'][:].squeeze()
          side = f['image'].attrs['element_size_um'][0] * 1e-6
          place = f['origin'][:] + side * np.array(np.unravel_index(image.argmax(), image.shape)) @ f['axes'][:]
      assert image.ndim == 3 and np.abs(place - source).max() <= side, (image.shape, place)
      assert low < image.max() / np.exp(-((place - source) ** 2).sum() / (2 * 25e-5 ** 2)) < high, image.max()
  """;

    @Test
    void aBowlNeedsNoFlagInAnIpascFileOrAsATable() throws IOException {
        cli.python(
                TOOLS
                        + """
   shift = np.array([0.03, 0.01, -0.02])
   ipasc('bowl.h5', ball(bowl, source), bowl + shift)
   np.save('bowl.npy', ball(bowl, source).T)
   np.savetxt('bowl.csv', bowl, delimiter=',')
   """);
        cli.ok("reconstruct @bowl.h5 --solver direct -o @file.h5");
        cli.ok("reconstruct @bowl.npy --sensor @bowl.csv --sampling-rate 20e6 --solver direct -o @table.h5");
        cli.python(TOOLS + "check('file.h5', source + [0.03, 0.01, -0.02]); check('table.h5', source)");
    }

    @Test
    void aFitUndoesTheResponseOfASimulatedBowl() throws IOException {
        cli.python(
                TOOLS
                        + """
   np.savetxt('bowl.csv', bowl, delimiter=',')
   z, y, x = (np.indices((16, 18, 20)) - np.reshape([7.5, 8.5, 9.5], (3, 1, 1, 1))) * 2e-4 - source[::-1, None, None, None]
   np.save('p0.npy', np.exp(-(x * x + y * y + z * z) / (2 * 25e-5 ** 2)))
   """);
        cli.ok(
                "simulate @p0.npy --sensor @bowl.csv --pixel 2e-4 --sampling-rate 20e6 --response 1.5e6:1.5:70 --snr 20 -o @scan.h5");
        assertThat(cli.ok("reconstruct @scan.h5 -o @image.h5").out()).contains("16 x 18 x 20 by tv");
        cli.python(TOOLS + "check('image.h5', source)");
    }

    /** The probe steps along y at another pitch than its own, or turns about its own axis, with pulses of unequal energy. */
    @ParameterizedTest
    @ValueSource(strings = {"[0, 5e-4 * i, 0, 0, 0, 0]", "[0, 0, 0, 0, 0, np.pi / 21 * i]"})
    void theFramesOfASweptProbeMakeOneVolume(String pose) throws IOException {
        cli.python(
                TOOLS + "poses = np.array([" + pose + " for i in range(-10, 11)])\n"
                        + """
   from scipy.spatial.transform import Rotation
   energies = 1 + np.arange(21) % 3
   frames = [e * ball(Rotation.from_euler('xyz', p[3:]).apply(line) + p[:3], [9e-4, -6e-4, 24e-4], 150) for p, e in zip(poses, energies)]
   ipasc('swept.h5', np.stack(frames, 2)[:, :, None], line, [-3, 3, 0, 0, 1, 4], measurement_spatial_poses=poses, pulse_energy=energies)
   """);
        assertThat(cli.ok("reconstruct @swept.h5 --solver direct -o @image.h5").err())
                .contains("one volume")
                .doesNotContain("not applied");
        cli.python(TOOLS + "check('image.h5', np.array([9e-4, -6e-4, 24e-4]), 0.7)");
        assertThat(cli.ok("reconstruct @swept.h5 --solver direct --size 10x20 -o @image.npy"))
                .satisfies(
                        result -> assertThat(result.out()).contains("21 x 10 x 20"),
                        result -> assertThat(result.err()).contains("not applied", "poses"));
    }

    @ParameterizedTest
    @CsvSource({"beamform, row of elements", "lpd, are for a line sensor"})
    void aSolverThatTakesNoVolumeSaysWhy(String solver, String reason) {
        cli.save("data.npy", FloatArray.generate(Math::sin, 16, 8, 8));
        assertThat(cli.run("reconstruct @data.npy --sensor plane -o @image.npy --solver " + solver + Cli.LINE)
                        .err())
                .contains(reason);
    }

    /** Under a plane the data has three axes, and round a bowl two, so F differs too. */
    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({
        "unet, plane",
        "mc-pd, plane",
        "lpd, plane",
        "pd-deq, plane",
        "pd-hybrid, plane",
        "exact-unrolled, bowl",
        "mc-pd, bowl"
    })
    void aSchemeTrainsOnSmallVolumesAndTakesLargerOnes(String solver, String sensor) throws IOException {
        Files.writeString(
                file("bowl.csv"),
                IntStream.range(0, 40)
                        .mapToObj(k -> 2e-3 * Math.cos(2.4 * k) + "," + 2e-3 * Math.sin(2.4 * k) + "," + -5e-5 * k)
                        .collect(Collectors.joining("\n")));
        String array = sensor.equals("bowl") ? " --sensor @bowl.csv" : "";
        cli.ok("dataset --synthetic 2 --size 8x8x8 -o @small.h5" + array);
        cli.ok("dataset --synthetic 1 --size 9x12x14 -o @large.h5" + array);
        cli.ok("train @small.h5 --steps 2 --set width=4 -o @run --solver " + solver
                + (solver.equals("unet") ? "" : " --set iterations=2"));
        assertThat(cli.scores("psnr", "evaluate @large.h5 --weights @run/best.safetensors")
                        .get("auto"))
                .isGreaterThan(10);
    }
}
