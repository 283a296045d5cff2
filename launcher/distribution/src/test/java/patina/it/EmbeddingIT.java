package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.Reconstruction;
import patina.embed.Reconstructor;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.host.Installation;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Monitor;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;

class EmbeddingIT {
    private static final Setup SETUP = Setup.builder(
                    Grid.of(1e-4, 24, 32), PlanarSensor.line(32, 1e-4), TimeAxis.of(48, 47e-9), Medium.of(1500))
            .build();
    private static final FloatArray SOURCE = Samples.gaussian(24, 32, 8, 20, 2);
    private static final Choice TV = Choice.auto().solver("tv").set("iterations", "40");

    private static Path bundle(String name) throws IOException {
        return Installation.jars(Cli.HOME.resolve("plugins")).stream()
                .filter(jar -> jar.toString().contains(name + "-"))
                .findFirst()
                .orElseThrow();
    }

    private static void writeBundle(Path jar, String name, String imports) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", name);
        headers.putValue("Import-Package", imports);
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    @Test
    void itOpensReconstructsAndClosesManyTimes() throws IOException {
        for (int i = 0; i < 5; i++) {
            try (Patina patina = Patina.open(Cli.HOME);
                    Reconstructor reconstructor = patina.reconstructor(SETUP, Choice.auto())) {
                Reconstruction result =
                        reconstructor.reconstruct(patina.simulate(SETUP, Choice.auto(), SOURCE.values()));
                assertThat(Samples.correlation(FloatArray.of(result.image(), 24, 32), SOURCE))
                        .isGreaterThan(0.9);
                assertThat(result.notes()).contains("auto takes " + result.solver() + ".");
                assertThat(result.residual()).isLessThan(0.2);
            }
        }
    }

    @Test
    void autoSolvesTheFirstFrameOnlyOnce() throws IOException {
        try (Patina patina = Patina.open(Cli.HOME);
                Reconstructor reconstructor = patina.reconstructor(SETUP, Choice.auto())) {
            float[] data = patina.simulate(SETUP, Choice.auto(), SOURCE.values());
            List<Integer> seen = new ArrayList<>();
            Reconstruction first = reconstructor.reconstruct(data, (iteration, limit) -> seen.add(iteration));
            assertThat(first.notes()).containsExactly("auto takes exact-unrolled.");
            assertThat(seen).isNotEmpty().doesNotHaveDuplicates();
            assertThat(reconstructor.reconstruct(data).image()).isEqualTo(first.image());
        }
    }

    @Test
    void aCancelledRunLeavesTheReconstructorUsableFromManyThreads() throws IOException {
        try (Patina patina = Patina.open(Cli.HOME);
                Reconstructor shared = patina.reconstructor(SETUP, TV)) {
            float[] data = patina.simulate(SETUP, Choice.auto(), SOURCE.values());
            List<Integer> seen = new ArrayList<>();
            assertThatThrownBy(
                            () -> shared.reconstruct(data, (iteration, limit) -> seen.add(iteration) && iteration < 3))
                    .isInstanceOf(CancellationException.class);
            assertThat(seen).containsExactly(1, 2, 3);
            FloatArray alone = FloatArray.of(shared.reconstruct(data).image(), 24, 32);
            List<CompletableFuture<float[]>> together = IntStream.range(0, 4)
                    .mapToObj(i -> CompletableFuture.supplyAsync(
                            () -> (i < 2 ? shared : patina.reconstructor(SETUP, TV))
                                    .reconstruct(data)
                                    .image(),
                            work -> new Thread(work).start()))
                    .toList();
            together.forEach(image -> assertThat(Samples.error(FloatArray.of(image.join(), 24, 32), alone))
                    .isLessThan(1e-5));
        }
    }

    @Test
    void aRunInProgressFinishesWhileItsBundleIsRemovedAndLaterOnesFailUntilItIsBack() throws IOException {
        try (Patina patina = Patina.open(Cli.HOME);
                Reconstructor reconstructor = patina.reconstructor(SETUP, TV)) {
            float[] data = patina.simulate(SETUP, Choice.auto(), SOURCE.values());
            CompletableFuture<Boolean> started = new CompletableFuture<>();
            CompletableFuture<Void> removal =
                    started.thenRunAsync(() -> patina.uninstall("patina-solver-tv"), work -> new Thread(work).start());
            float[] image = reconstructor
                    .reconstruct(data, (iteration, limit) -> started.complete(true) || !removal.isDone())
                    .image();
            removal.join();
            assertThatThrownBy(() -> reconstructor.reconstruct(data))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("No solver named 'tv'");
            for (int installThenUpdate = 0; installThenUpdate < 2; installThenUpdate++) {
                assertThat(patina.install(bundle("solver-tv"))).isEqualTo("patina-solver-tv");
                assertThat(reconstructor.reconstruct(data).image()).isEqualTo(image);
            }
        }
    }

    @Test
    void anIncompatibleBundleIsNamedWithWhatItLacksAndTheRestKeepWorking(@TempDir Path folder) throws IOException {
        writeBundle(folder.resolve("future.jar"), "from-the-future", "patina.spi;version=\"[9,10)\"");
        try (Patina patina = Patina.open(Cli.HOME)) {
            assertThatThrownBy(() -> patina.install(folder.resolve("future.jar")))
                    .hasMessageContaining("patina.spi in version 9.0.0");
            assertThatThrownBy(() -> patina.install(Files.writeString(folder.resolve("junk.jar"), "junk")))
                    .hasMessageContaining("not a jar");
            patina.uninstall("patina-solvers-common");
            assertThat(patina.problems())
                    .anyMatch(problem ->
                            problem.contains("patina-solver-mc-pd") && problem.contains("patina.solvers.common"));
            assertThat(patina.components())
                    .extracting(Patina.Installed::name)
                    .contains("tv")
                    .doesNotContain("mc-pd");
            patina.install(bundle("solvers-common"));
            assertThat(patina.components()).extracting(Patina.Installed::name).contains("mc-pd");
        }
    }

    @Test
    void bundlesThatAreLoadedLaterWorkAndABadOneIsNamed(@TempDir Path folder) throws IOException {
        writeBundle(folder.resolve("future.jar"), "from-the-future", "patina.spi;version=\"[9,10)\"");
        try (Patina patina = Patina.open(Cli.HOME, List.of())) {
            assertThat(patina.components()).isEmpty();
            patina.load(List.of(folder.resolve("future.jar"), bundle("solver-direct")));
            assertThat(patina.components()).extracting(Patina.Installed::name).contains("direct");
            assertThat(patina.problems()).singleElement().asString().contains("from-the-future", "9.0.0");
        }
    }

    @Test
    void aFailedUpdateKeepsTheBundleThatWorked(@TempDir Path folder) throws IOException {
        writeBundle(folder.resolve("tv.jar"), "patina-solver-tv", "absent");
        try (Patina patina = Patina.open(Cli.HOME)) {
            assertThatThrownBy(() -> patina.install(folder.resolve("tv.jar"))).hasMessageContaining("absent");
            assertThat(patina.components()).extracting(Patina.Installed::name).contains("tv");
        }
    }

    @Test
    void autoFallsBackWithoutTheNetworks() throws IOException {
        try (Patina patina = Patina.open(Cli.HOME)) {
            patina.uninstall("patina-networks-unet");
            try (Reconstructor reconstructor = patina.reconstructor(SETUP, Choice.auto())) {
                assertThat(reconstructor
                                .reconstruct(patina.simulate(SETUP, Choice.auto(), SOURCE.values()))
                                .solver())
                        .isEqualTo("tv");
            }
        }
    }

    @Test
    void aProgramGetsFromAFileWhatTheCommandLineGets(@TempDir Path folder) throws IOException {
        Cli cli = new Cli(folder);
        cli.save("p0.npy", FloatArray.stack(List.of(Samples.gaussian(24, 32, 12, 9, 2), SOURCE)));
        cli.ok("simulate @p0.npy --waves 3d --response 3e6:1.5:90 -o @scan.h5" + Cli.LINE);
        FloatArray expected = cli.array("reconstruct @scan.h5 --solver tv --set iterations=40");
        List<Integer> seen = new ArrayList<>();
        Monitor monitor = new Monitor() {
            @Override
            public void iterate(int number, int limit, Supplier<FloatArray> image) {
                seen.add(number);
            }
        };
        try (Patina patina = Patina.open(Cli.HOME);
                ScanFile scan = patina.scan(folder.resolve("scan.h5").toString(), ScanOptions.none(), monitor);
                ScanReconstructor reconstructor = scan.reconstructor(TV)) {
            assertThat(scan.frames()).isEqualTo(2);
            assertThat(Samples.error(
                            FloatArray.of(reconstructor.reconstruct(1, 0).image(), 24, 32), expected.frame(1)))
                    .isLessThan(1e-4);
            assertThat(seen).hasSize(40);
            reconstructor.write(folder.resolve("all.npy"));
            assertThat(Samples.error(Npy.read(folder.resolve("all.npy")), expected))
                    .isLessThan(1e-4);
        }
    }
}
