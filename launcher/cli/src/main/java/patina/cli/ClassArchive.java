package patina.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Installation;

/** The archive of loaded classes that shortens every start. A launcher names it, and uses it once it is there. */
final class ClassArchive {
    private static final int MOST_KEPT = 5;

    private ClassArchive() {}

    /** Returns the file that the launcher named. */
    static Optional<Path> file() {
        return Optional.ofNullable(System.getProperty("patina.archive")).map(Path::of);
    }

    /** Makes the archive unless it has been tried before. Where that fails, starts are only slower. */
    static void prepare(Installation installation) {
        file().filter(archive -> !Files.exists(archive)).ifPresent(archive -> {
            try {
                Path folder = Files.createDirectories(archive.toAbsolutePath().resolveSibling(""));
                // The empty file keeps other starts from doing the same.
                Files.createFile(archive);
                prune(folder);
                rehearse(installation, archive);
            } catch (IOException onlySlower) {
                // 'patina doctor' tells of it.
            }
        });
    }

    private static void rehearse(Installation installation, Path archive) throws IOException {
        Path part = archive.resolveSibling(archive.getFileName() + ".part");
        Process rehearsal = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + installation.home().resolve("conf/jvm.options"),
                        "@" + installation.home().resolve("conf/usual-heap.options"),
                        "-XX:ArchiveClassesAtExit=" + part,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Rehearsal.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        int exit = rehearsal.onExit().join().exitValue();
        if (exit == 0) {
            Files.move(part, archive, StandardCopyOption.REPLACE_EXISTING);
        } else if (exit == Rehearsal.NO_ENGINE) {
            // The user has to mend that, and the next start then tries again.
            Files.deleteIfExists(part);
            Files.delete(archive);
        }
    }

    private static void prune(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toFile)
                    .filter(file -> file.getName().matches(".*\\.jsa(\\.part)?"))
                    .sorted(Comparator.comparingLong(File::lastModified).reversed())
                    .skip(MOST_KEPT)
                    .forEach(File::delete);
        }
    }
}
