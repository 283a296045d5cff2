package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** The operators against results that Patina had no part in: k-Wave, another wave solver, and a closed form. */
class ReferenceIT extends Driven {
    @ParameterizedTest
    @CsvSource({
        "line-sharp, 1e-3, --forward kspace",
        "line-sharp, 1e-3, --set fft=jtransforms",
        "line-smooth, 1e-3, --forward kspace",
        "line-smooth, 2e-3, --forward fft-exact",
        "line-smooth, 2e-3, --forward fft-exact --set form=fft",
        "line-smooth, 1e-2, --forward projection",
        "line-smooth, 0.3, --forward fft-approx",
        "line-heterogeneous, 1e-3, --sound-speed {} --density {}",
        "line-absorbing, 1e-3, --alpha-coeff 0.75 --alpha-power 1.5",
        "plane-smooth, 1e-3, --sensor plane",
        "plane-smooth, 5e-3, --sensor plane --forward fft-exact"
    })
    void simulationAgreesWithKWave(String name, double tolerance, String flags) throws IOException {
        Path mat = Cli.RESOURCES.resolve("kwave/" + name + ".mat");
        FloatArray expected = stored(mat, "mat", "data");
        double error = Samples.error(
                cli.array("simulate {} --samples " + expected.size(0) + " " + flags, mat, mat, mat), expected);
        System.out.printf("%s %s: %.1e%n", name, flags, error);
        assertThat(error).isLessThan(tolerance);
    }

    @ParameterizedTest
    @CsvSource({"ring-fft, ring-fft", "projection, backprojection"})
    void ringOperatorsAgreeWithAnotherWaveSolver(String forward, String inverse) {
        Path p0 = Cli.shared("ring-reference/p0.npy");
        Path data = Cli.shared("ring-reference/data.npy");
        String setup = " --sensor ring --detectors 360 --radius 1 --sound-speed 1 --dt 0.0078125 --pixel 0.0078125";
        double there =
                Samples.error(cli.array("simulate {} --samples 513 --forward " + forward + setup, p0), Npy.read(data));
        FloatArray image = cli.array(
                "reconstruct {} --size 257x257 --solver direct --set negatives=keep --inverse " + inverse + setup,
                data);
        double back = Samples.error(
                Samples.image(
                        257,
                        257,
                        (r, c) -> Math.hypot(r - 128, c - 128) < 128 ? image.values()[(int) (r * 257 + c)] : 0),
                Npy.read(p0));
        System.out.printf("ring reference, %s: %.1e; %s: %.1e%n", forward, there, inverse, back);
        assertThat(there).isLessThan(0.01);
        assertThat(back).isLessThan(0.02);
    }

    /** A Gaussian of deviation a gives {@code p(s, t) = a^2 int k exp(-a^2 k^2 / 2) J0(k s) cos(k t) dk}. */
    @ParameterizedTest
    @ValueSource(strings = {"kspace", "ring-fft", "projection"})
    void anOffCentreGaussianInASparseArcMatchesItsClosedForm(String forward) {
        cli.save("p0.npy", Samples.gaussian(40, 45, 15.3, 27.6, 2));
        double[] k =
                IntStream.range(0, 1500).mapToDouble(i -> (i + 0.5) * 0.002).toArray();
        double[][] radial = IntStream.range(0, 5)
                .mapToObj(d -> {
                    double angle = Math.toRadians(20 + 30 * d);
                    double s = Math.hypot(19.5 + 31 * Math.sin(angle) - 15.3, 22 + 31 * Math.cos(angle) - 27.6);
                    return Arrays.stream(k)
                            .map(q -> 4
                                    * q
                                    * Math.exp(-2 * q * q)
                                    * 0.002
                                    * IntStream.range(0, 200)
                                            .mapToDouble(i -> Math.cos(q * s * Math.sin(Math.PI * (i + 0.5) / 200)))
                                            .average()
                                            .orElseThrow())
                            .toArray();
                })
                .toArray(double[][]::new);
        FloatArray expected = Samples.image(120, 5, (n, d) -> IntStream.range(0, k.length)
                .mapToDouble(i -> radial[(int) d][i] * Math.cos(k[i] * 0.6 * (n - 4.5)))
                .sum());
        double error = Samples.error(
                cli.array(
                        "simulate @p0.npy --sensor ring --detectors 5 --radius 31e-4 --start-angle 20 --arc 150 --pixel 1e-4 --dt 4e-8"
                                + " --samples 120 --time-zero 4.5 --forward " + forward),
                expected);
        System.out.printf("closed form, %s: %.1e%n", forward, error);
        assertThat(error).isLessThan(0.01);
    }
}
