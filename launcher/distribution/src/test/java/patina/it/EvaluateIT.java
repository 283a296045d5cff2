package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fair comparisons on the command line. */
class EvaluateIT extends Driven {
    @BeforeEach
    void makeDataset() {
        cli.ok("dataset --synthetic 20 --size 16x24 --refine 1 --forward fft-exact -o @set.h5");
    }

    @Test
    void eachFileOfWeightsGetsItsOwnRowAndTheRecordKnowsItsDigest() throws IOException {
        for (int run = 1; run <= 2; run++) {
            cli.ok("train @set.h5 --solver unet --set width=4 --steps 2 --seed " + run + " -o @run" + run);
        }
        Path weights = file("run1/best.safetensors");
        Map<String, Double> psnr = cli.scores(
                "psnr",
                "evaluate @set.h5 --solver unet,unet --weights {} --weights @run2/best.safetensors -o @report --method own=unet,weights="
                        + weights,
                weights);
        assertThat(psnr.get("unet")).isEqualTo(psnr.get("own")).isNotEqualTo(psnr.get("unet (2)"));
        assertThat(cli.scores("psnr", "evaluate @report/record.json")).isEqualTo(psnr);
        Files.write(weights, Files.readAllBytes(file("run2/best.safetensors")));
        assertThat(cli.run("evaluate @report/record.json").err()).contains("run1/best.safetensors has changed");
    }

    @Test
    void theBestWeightIsThatOfTheValidationPartAndKeptImagesScoreAsTheirRowDid() throws IOException {
        String tv = "=tv,iterations=40,lambda=";
        Cli.Result result = cli.ok("evaluate @set.h5 --snr 5 --method best" + tv + "best --keep -o @report");
        double best = Double.parseDouble(result.out().replaceFirst("(?s).*lambda=([\\d.]+) \\(best.*", "$1"));
        Map<String, Double> near = cli.scores(
                "psnr",
                "evaluate @set.h5 --snr 5 --split validation --method best" + tv + best + " --method less" + tv
                        + best / 2 + " --method more" + tv + 2 * best);
        assertThat(near.get("best")).isGreaterThan(near.get("less")).isGreaterThan(near.get("more"));

        Map<String, Double> again = cli.scores(
                "psnr",
                "evaluate @set.h5 --snr 5 --method again" + tv + best + " --images kept="
                        + file("report/images-1-best.npy"));
        assertThat(again.get("kept")).isEqualTo(again.get("again"));
        assertThat(Files.readAllLines(file("report/each.csv"))).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--solver direct,tv,nothing | row 'nothing'",
                "--method a=direct --method a=tv | given twice",
                "--method a=direct --method b=tv,sigma2=1 | sigma2",
                "--method tv | LABEL=SOLVER",
                "--method a=tv,lambda=best --split validation | must not be the part",
                "--method a=direct --images b=none.npy | none.npy",
                "--solver direct --keep | -o"
            })
    void aRowThatCannotBeScoredIsRefusedBeforeAnyRuns(String flags, String cause) {
        Cli.Result result = cli.run("evaluate @set.h5 " + flags);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err().lines()).singleElement().asString().contains(cause);
    }

    @Test
    void aRecordOfVersionOneRunsAndNamesNoCode() throws IOException {
        Path stored = Cli.RESOURCES.resolve("formats/evaluation-1");
        assertThat(cli.scores("psnr", "evaluate {}/report/record.json", stored))
                .hasEntrySatisfying("direct", psnr -> assertThat(psnr).isBetween(7.5085, 7.5088))
                .containsOnlyKeys("direct", "stored");

        cli.ok("evaluate @set.h5 --solver direct -o @report");
        Path record = file("report/record.json");
        String text = Files.readString(record);
        Files.writeString(
                record,
                text.replace("solver=direct", "solver=pnp")
                        .replace("\"settings\": []", "\"settings\": [\"denoiser=a.pt\"]"));
        assertThat(cli.run("evaluate {}", record).err()).contains("may be code");
        Files.writeString(record, text.replace("\"format_version\": 1", "\"format_version\": 2"));
        assertThat(cli.run("evaluate {}", record).err()).contains("format version 2");
        Files.writeString(record, text.replaceFirst("\"snr_db\": [\\d.]+", "\"snr_db\": NaN"));
        assertThat(cli.run("evaluate {}", record).err()).contains("SNR is not a number");
        Files.writeString(record, text.substring(0, 200));
        assertThat(cli.run("evaluate {}", record).err()).contains("cut short");
    }
}
