package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Holds the images, the findings and the choices for some generated scans to those that release 3d08d9b gave. */
class PinnedIT {
    private static final Path PINNED = Cli.RESOURCES.resolve("pinned");
    private static Cli cli;

    @BeforeAll
    static void makeScans(@TempDir Path folder) throws IOException {
        cli = new Cli(folder);
        cli.scans(Files.readString(PINNED.resolve("make.py")).replaceFirst("from scans import .*", ""));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/pinned/cases.csv", delimiter = '|', quoteCharacter = '\'')
    void aScanGivesWhatItGave(String name, String call, String findings) {
        Cli.Result result = cli.ok("reconstruct @" + call + " -o @image.npy", Cli.RESOURCES.resolve("formats/3d08d9b"));
        for (String finding : Objects.requireNonNullElse(findings, "Data:").split(";")) {
            assertThat(result.err()).contains(finding);
        }
        assertThat(Samples.error(Npy.read(cli.folder.resolve("image.npy")), Npy.read(PINNED.resolve(name + ".npy"))))
                .isLessThan(1e-5);
    }
}
