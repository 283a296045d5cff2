package patina.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Packs an installation as a zip file that keeps its programs executable. */
final class Archive {
    static final String FOLDER = "patina/";

    private static final int PROGRAM = 0100755;
    private static final int PLAIN = 0100644;

    private Archive() {}

    static void write(Path home, Path file) throws IOException {
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(file)) {
            for (Path each : Trees.files(home)) {
                out.putArchiveEntry(entry(FOLDER + Trees.name(home, each)));
                Files.copy(each, out);
                out.closeArchiveEntry();
            }
        }
    }

    /** The mode goes by the name, so that it is right whichever system builds. */
    static ZipArchiveEntry entry(String name) {
        ZipArchiveEntry entry = new ZipArchiveEntry(name);
        entry.setUnixMode(name.matches(".*/(bin/[^/]+|jspawnhelper|jexec|sdk/install)") ? PROGRAM : PLAIN);
        entry.setTimeLocal(LocalDateTime.of(2026, 1, 1, 0, 0));
        return entry;
    }
}
