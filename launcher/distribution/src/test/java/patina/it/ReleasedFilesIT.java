package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.saved.Weights;
import patina.spi.FloatArray;

/** Opens what earlier releases wrote, and runs a program that one compiled. None of those files may ever be changed. */
class ReleasedFilesIT extends Driven {
    private static final Path FORMATS = Cli.RESOURCES.resolve("formats");
    private static final Path LAST = FORMATS.resolve("3d08d9b");
    private static final double TOLERANCE = 1e-4;

    private FloatArray imageByWeightsIn(Path stored) {
        return cli.array(
                "reconstruct {}/data.h5 --setup {}/setup.toml --weights {}/best.safetensors", stored, stored, stored);
    }

    @ParameterizedTest
    @CsvSource({"1, 1/image.npy", "2, 3d08d9b/image-of-2.npy", "3d08d9b, 3d08d9b/image.npy"})
    void weightsGiveTheirImage(String folder, String image) {
        assertThat(Samples.error(imageByWeightsIn(FORMATS.resolve(folder)), Npy.read(FORMATS.resolve(image))))
                .isLessThan(TOLERANCE);
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({"1, 60", "2, 60", "3d08d9b, 150"})
    void checkpointsResume(String folder, String steps) throws IOException {
        Path stored = FORMATS.resolve(folder);
        Files.copy(
                stored.resolve("last.safetensors"),
                Files.createDirectory(file("run")).resolve("last.safetensors"));
        cli.ok("train {}/set.h5 --solver mc-pd --resume -o @run", stored);
        assertThat(Weights.read(file("run/last.safetensors")).notes()).containsEntry("step", steps);
        assertThat(cli.scores("psnr", "evaluate {}/set.h5 --weights @run/last.safetensors", stored)
                        .get("auto"))
                .isGreaterThan(10);
    }

    /** That image is from no release: its projection had a dense kernel, which differs from the FFTs' by 0.2 % in each step. */
    @Test
    void version2sOwnImageIsNear() {
        assertThat(Samples.error(imageByWeightsIn(FORMATS.resolve("2")), Npy.read(FORMATS.resolve("2/image.npy"))))
                .isLessThan(1e-2);
    }

    @Test
    void aUsersWeightsForUniversalKeepTheirMeaning() {
        FloatArray images = cli.array(
                "reconstruct {}/scan.h5 --setup {}/scan.toml --weights {}/universal.safetensors", LAST, LAST, LAST);
        assertThat(Samples.error(images, Npy.read(LAST.resolve("universal.npy"))))
                .isLessThan(TOLERANCE);
    }

    @ParameterizedTest
    @CsvSource({"images.h5, unmixed.h5", "study/scan.h5, study/scan.unmixed.h5"})
    void imagesUnmixAsTheyDid(String images, String unmixed) throws IOException {
        cli.ok("unmix {} -o @unmixed.h5", LAST.resolve(images));
        for (String quantity : List.of("/hb", "/hbo2")) {
            assertThat(Samples.error(
                            stored(file("unmixed.h5"), "hdf5", quantity),
                            stored(LAST.resolve(unmixed), "hdf5", quantity)))
                    .isLessThan(TOLERANCE);
        }
    }

    @ParameterizedTest
    @CsvSource({"c5cc345", "4"})
    void aSetupWithMapsGivesItsImageAndThatUnmixes(String folder) throws IOException {
        Path stored = FORMATS.resolve(folder);
        cli.ok("reconstruct {}/c5cc345/scan.h5 --setup {}/found.toml --solver tv -o @images.h5", FORMATS, stored);
        assertThat(Samples.error(
                        stored(file("images.h5"), "hdf5", "/image"),
                        stored(stored.resolve("images.h5"), "hdf5", "/image")))
                .isLessThan(TOLERANCE);
        cli.ok("unmix {}/images.h5 --fluence diffusion -o @oxygen.h5", stored);
    }

    @ParameterizedTest
    @CsvSource({"plan.json", "planned.h5"})
    void aStoredPlanGivesItsImage(String plan) throws IOException {
        cli.ok("reconstruct {}/c5cc345/scan.h5 --plan {}/4/" + plan + " -o @images.h5", FORMATS, FORMATS);
        assertThat(Samples.error(
                        stored(file("images.h5"), "hdf5", "/image"),
                        stored(FORMATS.resolve("4/planned.h5"), "hdf5", "/image")))
                .isLessThan(TOLERANCE);
    }

    /** Its pages run through the slices first, and its region has separate parts as the rings of one polygon. */
    @Test
    void aTiffOfSlicesAndItsRegionsGiveTheirTable() throws IOException {
        Path stored = FORMATS.resolve("c5cc345");
        cli.ok("unmix {}/stack.tif --regions {}/regions.geojson --table @table.csv -o @unmixed.h5", stored, stored);
        assertThat(Samples.error(
                        stored(file("unmixed.h5"), "hdf5", "/hb"), stored(stored.resolve("unmixed.h5"), "hdf5", "/hb")))
                .isLessThan(TOLERANCE);
        cli.python("old, new = (np.genfromtxt(name, delimiter=',')[1:, 4:] for name in (r'" + stored
                + "/table.csv', 'table.csv'))\n" + "np.testing.assert_allclose(new, old, rtol=1e-4, atol=1e-6)");
    }

    @Test
    void aStudyWithRegionsKeepsItsResultsAndItsTable() throws IOException {
        Path stored = FORMATS.resolve("c5cc345");
        copyStudy(stored);
        Files.copy(stored.resolve("scan.h5"), file("other.h5"));
        cli.ok("study @other.h5 --size 21x21 --solver direct -o @study");
        for (String name : List.of("scan.h5", "scan.unmixed.h5", "regions.csv")) {
            assertThat(file("study/outdated/" + name)).hasSameBinaryContentAs(stored.resolve("study/" + name));
        }
    }

    private void copyStudy(Path release) throws IOException {
        try (Stream<Path> files = Files.walk(release.resolve("study"))) {
            for (Path each : files.toList()) {
                Files.copy(each, cli.folder.resolve(release.relativize(each)));
            }
        }
    }

    @Test
    void aStudysFolderKeepsItsResultsWhenAnotherScanJoins() throws IOException {
        copyStudy(LAST);
        Files.copy(LAST.resolve("scan.h5"), file("other.h5"));
        cli.ok("study @other.h5 --setup {}/scan.toml --solver direct -o @study", LAST);
        assertThat(Files.readString(file("study/study.csv")))
                .contains("other.h5,done", "scan.h5,outdated,outdated/scan.h5");
        assertThat(file("study/outdated/scan.unmixed.h5"))
                .hasSameBinaryContentAs(LAST.resolve("study/scan.unmixed.h5"));
        assertThat(Samples.error(
                        stored(file("study/other.h5"), "hdf5", "/image"),
                        stored(file("study/outdated/scan.h5"), "hdf5", "/image")))
                .isLessThan(TOLERANCE);
    }

    @Test
    void aCompiledProgramRunsAndHearsNothingFromLibraries() throws IOException {
        ProcessBuilder program = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                Cli.HOME.resolve("lib") + File.separator + "*" + File.pathSeparator + LAST.resolve("program.jar"),
                "ScanProgram",
                Cli.HOME.toString(),
                LAST.toString(),
                cli.folder.toString());
        program.environment().putAll(Map.of("DJL_OFFLINE", "true", "OPT_OUT_TRACKING", "true"));
        Cli.Result result = Cli.finish(program);
        assertThat(result).isEqualTo(new Cli.Result(0, Files.readString(LAST.resolve("printed.txt")), ""));
        assertThat(Samples.error(
                        stored(file("images.h5"), "hdf5", "/image"),
                        stored(LAST.resolve("images.h5"), "hdf5", "/image")))
                .isLessThan(TOLERANCE);
    }
}
