package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.FloatArray;

class ShippedWeightsIT extends Driven {
    @Tag(Cli.FULL)
    @Test
    void theDemoGivesNoWarningAndNoAdvice() {
        assertThat(cli.ok("demo -o @demo").err().lines())
                .allMatch(line ->
                        line.contains("% [") || line.startsWith("Wrote ") || line.startsWith("To look at the scan"));
    }

    @Test
    void onlyTheUsersOwnStepsAreHeldToTheTheorem() {
        cli.save("data.npy", Samples.gaussian(160, 128, 60, 64, 2));
        String call = "reconstruct @data.npy --solver mc-pd --size 80x128 -o @image.npy" + Cli.LINE;
        assertThat(cli.ok(call).err()).doesNotContain("Theorem");
        assertThat(cli.ok(call + " --set tau=2").err()).contains("Theorem");
    }

    private static final String HALF_RING =
            "--sensor ring --detectors 32 --radius 8.48e-3 --start-angle 182.8125 --arc 180 --samples 224";

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({
        "direct, 17.5",
        "tv, 24.5",
        "unet, 25.2",
        "lpd, 30.6",
        "mc-pd, 30.1",
        "pd-deq, 27.8",
        "pd-hybrid, 29.8",
        "auto, 39.5"
    })
    void aSolverReachesItsBarOnTheBenchmark(String solver, double bar) {
        assertThat(cli.scores("psnr", "evaluate {} --solver " + solver, Cli.shared("vessels/test.mat"))
                        .get(solver))
                .isGreaterThanOrEqualTo(bar);
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({
        "--synthetic 20 --snr 10, ''",
        "--synthetic 20 --snr 40, ''",
        "--synthetic 20 --sound-speed 1515, --sound-speed 1500",
        "--shapes 20, ''",
        "--synthetic 20 --dt 25e-9 --samples 320, ''",
        "--synthetic 10 --size 20x32x40, ''",
        "--synthetic 30 " + HALF_RING + ", --forward projection"
    })
    void autoTakesTheLearnedSolverAndBeatsTv(String phantoms, String assumed) {
        cli.ok("dataset --seed 77 -o @set.h5 " + phantoms);
        assertThat(cli.ok("evaluate @set.h5 --solver auto " + assumed).err())
                .contains("auto takes " + (phantoms.contains("20x32x40") ? "universal" : "exact-unrolled"));
        Map<String, Double> psnr = cli.scores("psnr", "evaluate @set.h5 --solver auto,tv " + assumed);
        assertThat(psnr.get("auto")).isGreaterThan(psnr.get("tv"));
    }

    @Tag(Cli.FULL)
    @Test
    void theHalfRingWeightsBeatTvBy5DecibelsOnTheBenchmarksPhantoms() {
        Map<String, Double> psnr = cli.scores(
                "psnr",
                "evaluate {}:p0 --limit 10 --solver auto,tv --forward projection " + HALF_RING,
                Cli.shared("vessels/test.mat"));
        assertThat(psnr.get("auto")).isGreaterThan(psnr.get("tv") + 5);
    }

    @Test
    void theImageScalesWithTheDataAndZerosGiveZeros() throws IOException {
        FloatArray data = stored(Cli.RESOURCES.resolve("kwave/line-sharp.mat"), "mat", "data");
        cli.save(
                "stack.npy",
                FloatArray.stack(DoubleStream.of(1, 1000, 0)
                        .mapToObj(gain -> FloatArray.generate(i -> gain * data.values()[i], data.shape()))
                        .toList()));
        FloatArray images =
                cli.array("reconstruct @stack.npy --pitch 106e-6 --dt 50e-9 --size 80x128 --set precision=float32");
        FloatArray first = images.frame(0);
        assertThat(Samples.error(images.frame(1), FloatArray.generate(i -> 1000 * first.values()[i], 80, 128)))
                .isLessThan(1e-4);
        assertThat(images.frame(2).values()).containsOnly(0);
    }

    @Test
    void autoTurnsToAnotherSolverAndSaysWhy() {
        cli.save("p0.npy", Samples.gaussian(32, 48, 12, 20, 2));
        cli.ok("simulate @p0.npy --pitch 3e-4 -o @sparse.h5" + Cli.LINE);
        assertThat(cli.ok("reconstruct @sparse.h5 --verbose -o @image.npy").err())
                .contains("exact-unrolled: its weights do not know this setup", "auto takes universal");
        cli.save(
                "negative.npy",
                Samples.image(32, 48, (r, c) -> -Math.exp(-(Math.pow(r - 12, 2) + Math.pow(c - 20, 2)) / 8)));
        cli.ok("simulate @negative.npy --samples 64 -o @negative.h5" + Cli.LINE);
        Cli.Result result = cli.ok("reconstruct @negative.h5 -o @image.npy");
        assertThat(result.err()).contains("exact-unrolled: its image leaves", "auto takes direct");
        assertThat(result.out()).contains("relative residual");
    }

    @Test
    void theyStayUnder30MegabytesInAll() throws IOException {
        try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("solvers"))) {
            assertThat(files.filter(path -> path.toString().matches(".*src.main.*safetensors"))
                            .mapToLong(path -> path.toFile().length())
                            .sum())
                    .isBetween(1L, 30_000_000L);
        }
    }

    @Test
    void aReportHoldsItsPicturesAndKeepsAFileNameAsText() throws IOException {
        Files.copy(Cli.RESOURCES.resolve("kwave/line-sharp.mat"), file("<i>&.mat"));
        cli.ok("evaluate @<i>&.mat --solver direct,auto -o @report");
        assertThat(Files.readString(file("report/report.html")))
                .contains("&lt;i&gt;&amp;.mat", "data:image/png;base64,")
                .doesNotContain("<i>", "http");
    }

    @Tag(Cli.FULL)
    @Test
    void autoHoldsItsFigureOnTheFinelySimulatedBenchmark() {
        Map<String, Double> psnr = cli.scores(
                "psnr", "evaluate {} --solver auto,mc-pd,lpd,pd-deq,pd-hybrid", Cli.shared("vessels/test-fine.mat"));
        Map.of("auto", 32.5, "mc-pd", 28.5, "lpd", 28.5, "pd-deq", 27.0, "pd-hybrid", 28.2)
                .forEach(
                        (solver, bar) -> assertThat(psnr.get(solver)).as(solver).isGreaterThan(bar));
    }

    @Test
    void universalDoesNotHollowOutALargeBody() {
        cli.save(
                "p0.npy",
                Samples.image(
                        128,
                        128,
                        (r, c) -> 0.15 / (1 + Math.exp(2 * (Math.hypot(r - 64, c - 64) - 50)))
                                + Math.exp(-Math.pow(Math.hypot(r - 64, c - 64) - 50, 2) / 3)));
        cli.ok("simulate @p0.npy --sensor ring --radius 15e-3 --detectors 48 --waves 3d --snr 24 -o @data.h5"
                + Cli.LINE);
        assertThat(cli.array("reconstruct @data.h5 --solver universal").values()[64 * 128 + 64])
                .isBetween(0.09f, 0.21f);
    }
}
