package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class DistributionIT extends Driven {
    @BeforeEach
    void makeData() {
        cli.save("data.npy", Samples.gaussian(32, 16, 9, 8, 2));
    }

    @Test
    void aSmallBuildInAFolderWithSpacesReconstructsQuietlyAndListsNothingElse() throws IOException {
        Path home = file("small build 100%");
        cli.ok("assemble direct,fft npy -o {}", home);
        assertThat(JsonParser.parseString(
                                Cli.finish(cli.process(home, "plugins --json")).out())
                        .getAsJsonArray())
                .filteredOn(row ->
                        !row.getAsJsonObject().get("bundle").getAsString().matches("patina-(processing|calibration)"))
                .extracting(row -> row.getAsJsonObject().get("name").getAsString())
                .containsOnly("direct", "fft-approx", "fft-exact", "fft", "npy", "npz");
        Cli.Result result = Cli.finish(cli.process(home, "reconstruct data.npy -o image.npy --quiet" + Cli.LINE));
        assertThat(result.err()).isEmpty();
        assertThat(result.out()).startsWith("image.npy: 22 x 16 by direct");
        String small = " --plugins {}" + Cli.LINE;
        assertThat(cli.run("reconstruct @data.npy -o @image.npy --solver tv" + small, home.resolve("plugins"))
                        .err())
                .contains("No solver named 'tv' is installed");
        assertThat(cli.run("dataset --synthetic 1 -o @set.h5" + small, home.resolve("plugins"))
                        .err())
                .contains("patina-trainer");
    }

    @Test
    void theUsersPlugInsJoinTheInstalledOnesAndTheDoctorNamesABrokenOne() throws IOException {
        Path home = file("small");
        cli.ok("assemble direct,fft,projection,backprojection npy -o {}", home);
        Path own = Files.createDirectories(file("mine"));
        try (Stream<Path> jars = Files.list(Cli.HOME.resolve("plugins"))) {
            Path tv = jars.filter(jar -> jar.toString().contains("solver-tv"))
                    .findFirst()
                    .orElseThrow();
            Files.copy(tv, own.resolve("tv.jar"));
        }
        Files.writeString(own.resolve("broken.jar"), "no jar");
        ProcessBuilder both = cli.shell("small/bin/patina plugins tv; small/bin/patina doctor");
        both.environment().put("PATINA_PLUGINS", own.toString());
        Cli.Result result = Cli.finish(both);
        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.out())
                .contains("patina-solver-tv")
                .containsPattern("Plug-ins +problem .*broken.jar")
                .containsPattern("Reconstruction +ok")
                .containsPattern("Vector loops .* In use");
    }

    @Test
    void aBuildGetsWhatItsComponentsNeedOrIsRefused() {
        assertThat(cli.ok("assemble mc-pd -o @learned").out())
                .contains("solvers-common", "networks-unet", "operators-planar")
                .doesNotContain("solver-tv");
        assertThat(cli.run("assemble direct npy -o @broken").err()).contains("No installed inverse");
        assertThat(file("broken")).doesNotExist();
    }

    @Tag(Cli.FULL)
    @Test
    void aSignalLeavesTheEarlierOutputWholeAndDisturbsNoOtherProcess() throws Exception {
        Files.writeString(file("image.npy"), "earlier");
        cli.save("stack.npy", FloatArray.generate(i -> i % 7, 3000, 32, 16));
        Process slow = cli.process(
                        Cli.HOME, "reconstruct stack.npy --solver tv --threads 1 --quiet -o image.npy" + Cli.LINE)
                .start();
        while (slow.isAlive() && Stream.of(cli.folder.toFile().list()).noneMatch(name -> name.endsWith(".part"))) {
            Thread.sleep(20);
        }
        assertThat(Cli.finish(cli.process(
                        Cli.HOME,
                        "reconstruct data.npy --set precision=float32 --solver mc-pd --quiet -o other.npy" + Cli.LINE)))
                .returns(0, Cli.Result::exit)
                .returns("", Cli.Result::err);
        assertThat(slow.isAlive()).isTrue();
        slow.destroy();
        slow.waitFor();
        assertThat(file("image.npy")).hasContent("earlier");
        assertThat(cli.folder.toFile().list()).noneMatch(name -> name.endsWith(".part"));
    }

    @Tag(Cli.FULL)
    @Test
    void twentySignalsInALearnedRunLeaveNoCrashReportAndNoOutput() throws Exception {
        cli.save("stack.npy", FloatArray.generate(i -> i % 7, 600, 64, 48));
        Random random = new Random(1);
        for (int i = 0; i < 20; i++) {
            Process run = cli.process(Cli.HOME, "reconstruct stack.npy --solver mc-pd --quiet -o image.npy" + Cli.LINE)
                    .start();
            // A quarter of the signals fall into the start-up.
            while (i % 4 != 0
                    && run.isAlive()
                    && Stream.of(cli.folder.toFile().list()).noneMatch(name -> name.endsWith(".part"))) {
                Thread.sleep(20);
            }
            Thread.sleep(random.nextInt(1500));
            run.toHandle().destroy();
            assertThat(run.waitFor()).isIn(130, 143);
            assertThat(cli.folder.toFile().list()).containsOnly("data.npy", "stack.npy");
        }
    }

    @Test
    void aFileOpensAndComponentsAreListedWithoutLibtorch() throws IOException {
        Files.writeString(file("no-folder"), "");
        ProcessBuilder both = cli.shell(
                "patina plugins fft-exact; patina reconstruct data.npy --solver direct -o image.npy" + Cli.LINE);
        both.environment().put("DJL_CACHE_DIR", file("no-folder/cache").toString());
        both.environment().put("PATINA_CACHE", file("archives").toString());
        Cli.Result result = Cli.finish(both);
        assertThat(result.out()).contains("forward.form");
        assertThat(result.err()).containsSubsequence("Data: ", "Cannot unpack PyTorch's libraries");
        assertThat(file("archives")).as("no archive of a run that failed").isEmptyDirectory();
    }
}
