package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.saved.Weights;

class TrainingIT extends Driven {
    private static final String TRAIN =
            "train @set.h5 --solver mc-pd --set width=8 --set iterations=3 --steps 150 --validate-every 10 --snr-range 10:30 --speed-error 0.01";

    @BeforeEach
    void makeDataset() {
        cli.ok("dataset --synthetic 6 --shapes 2 --size 16x20 --set layer=6 -o @set.h5");
    }

    @Tag(Cli.FULL)
    @Test
    void shippedWeightsToStartFromAreThoseForTheSetsSensor() {
        cli.ok("dataset --synthetic 3 --sensor plane --size 8x8x8 --dead-channels 3,9 -o @plane.h5");
        cli.ok("train @plane.h5 --solver exact-unrolled --init shipped --steps 1 -o @run");
        assertThat(Weights.read(file("run/last.safetensors")).setup().sensor().kind())
                .isEqualTo("plane");
    }

    private Map<String, List<Double>> values(String name) {
        return Weights.read(file(name)).tensors().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, tensor -> IntStream.range(
                                0, tensor.getValue().values().length)
                        .mapToObj(i -> (double) tensor.getValue().values()[i])
                        .toList()));
    }

    @Tag(Cli.FULL)
    @Test
    void aKilledRunResumesToTheWeightsOfAnUnbrokenOne() throws Exception {
        assertThat(Cli.finish(cli.process(Cli.HOME, TRAIN + " --threads 1 -o @whole"))
                        .exit())
                .isZero();
        Process killed =
                cli.process(Cli.HOME, TRAIN + " --threads 1 --quiet -o @broken").start();
        while (killed.isAlive() && !Files.exists(file("broken/last.safetensors"))) {
            Thread.sleep(10);
        }
        killed.destroyForcibly().waitFor();
        assertThat(Integer.parseInt(
                        Weights.read(file("broken/last.safetensors")).notes().get("step")))
                .isLessThan(150);

        assertThat(cli.run(TRAIN + " -o @broken").err()).contains("--resume");
        assertThat(cli.run(TRAIN + " --rate 0.1 --resume -o @broken").err()).contains("other flags");
        assertThat(Cli.finish(cli.process(Cli.HOME, "train @set.h5 --solver mc-pd --resume --threads 1 -o @broken"))
                        .exit())
                .isZero();
        assertThat(values("broken/last.safetensors")).isEqualTo(values("whole/last.safetensors"));
        assertThat(values("broken/best.safetensors")).isEqualTo(values("whole/best.safetensors"));
        assertThat(file("broken/log.csv")).hasSameTextualContentAs(file("whole/log.csv"));
        assertThat(file("broken/loss.png")).isNotEmptyFile();
        assertThat(cli.scores("psnr", "evaluate @set.h5 --solver direct,mc-pd --weights @whole/best.safetensors"))
                .satisfies(psnr -> assertThat(psnr.get("mc-pd")).isGreaterThan(psnr.get("direct") + 1));
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @ValueSource(strings = {"unet", "mc-pd", "lpd", "pd-deq", "pd-hybrid", "exact-unrolled", "universal"})
    void aSolverTrainsAndRunsWithTheSimulatorAsItsForwardModel(String solver) {
        String few = solver.equals("unet") ? "" : " --set iterations=2 --set forward.layer=2";
        cli.ok("train @set.h5 --forward kspace --set width=4 --steps 2 -o @run --solver " + solver + few);
        assertThat(values("run/last.safetensors")).anySatisfy((name, tensor) -> {
            assertThat(name).matches("primal\\d*\\.out\\.kernel");
            assertThat(tensor).anyMatch(value -> value != 0);
        });
        assertThat(cli.scores("psnr", "evaluate @set.h5 --weights @run/best.safetensors")
                        .get("auto"))
                .isFinite();
    }

    @Tag(Cli.FULL)
    @Test
    void eachOptionChangesTheResult() {
        String base = "train @set.h5 --solver pd-deq --set width=8 --set iterations=4 --steps 3 -o @";
        cli.ok(base + "base");
        List<String> changes = List.of(
                "--seed 1",
                "--rate 1e-2",
                "--optimiser adam",
                "--snr-range 5:6",
                "--preset paper",
                "--forward fft-exact",
                "--inverse backprojection",
                "--set tau=0.2",
                "--set sigma=0.2",
                "--set step-scale=0.2",
                "--set correction=false",
                "--set adjoint-loss=adjoint",
                "--set adjoint-loss=inverse",
                "--set spectral-norm=true",
                "--set anderson=joint",
                "--set anderson-memory=1",
                "--set tolerance=0.9",
                "--set gradient=jacobian-free",
                "--set time-padding=1",
                "--set lateral-padding=1",
                "--init @base/last.safetensors");
        for (int i = 0; i < changes.size(); i++) {
            cli.ok(base + i + " " + changes.get(i));
            assertThat(values(i + "/last.safetensors").get("primal.out.kernel"))
                    .as(changes.get(i))
                    .isNotEqualTo(values("base/last.safetensors").get("primal.out.kernel"));
        }
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({
        "table @set.h5, scores.csv, pd-hybrid, comparison.png",
        "large --size 24x48 --limit 1 --solver unet, scores.csv, unet, comparison.png",
        "convergence @set.h5, residuals.csv, '100,', residuals.png",
        "ablation @set.h5 --steps 2 --set width=4, scores.csv, without-correction, psnr.png",
        "scaling --solver unet --scales 1, scaling.csv, 80 x 128, memory.png"
    })
    void anExperimentWritesItsTableAndItsPlot(String call, String table, String entry, String plot) throws IOException {
        cli.ok("experiment " + call + " -o @out");
        assertThat(Files.readString(file("out/" + table))).contains(entry);
        assertThat(ImageIO.read(file("out/" + plot).toFile()).getWidth()).isGreaterThan(400);
    }

    @Tag(Cli.FULL)
    @Test
    void aSignalLeavesACheckpointFromWhichDrawnProblemsResumeExactly() throws Exception {
        String train =
                "train --solver universal --set width=4 --set iterations=2 --patch-size 24 --steps 90 --threads 1 -o @";
        assertThat(Cli.finish(cli.process(Cli.HOME, train + "whole")).exit()).isZero();
        Process stopped = cli.process(Cli.HOME, train + "broken")
                .redirectError(file("err.txt").toFile())
                .start();
        while (stopped.isAlive() && !Files.readString(file("err.txt")).contains("Training")) {
            Thread.sleep(10);
        }
        Thread.sleep(300);
        stopped.toHandle().destroy();
        stopped.waitFor();
        assertThat(Files.readString(file("err.txt"))).contains("--resume");
        assertThat(Integer.parseInt(
                        Weights.read(file("broken/last.safetensors")).notes().get("step")))
                .isLessThan(90);
        assertThat(Cli.finish(cli.process(Cli.HOME, train + "broken --resume")).exit())
                .isZero();
        assertThat(values("broken/last.safetensors")).isEqualTo(values("whole/last.safetensors"));
    }
}
