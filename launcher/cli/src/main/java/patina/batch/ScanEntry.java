package patina.batch;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import patina.spi.InputException;
import patina.storage.Reference;

/**
 * One scan of a study.
 *
 * @param reference the absolute path of its file or folder, which {@code :NAME} may follow
 * @param name what its outputs are called, with a slash after each folder that they lie in
 */
public record ScanEntry(String reference, String name) {
    static final String UNMIXED = ".unmixed";

    public ScanEntry {
        if (name.startsWith("/") || List.of(name.split("/")).contains("..")) {
            throw new InputException("The name '%s' leads out of the study's folder.", name);
        }
    }

    /** Names a scan after its folder, or after its file without the ending. */
    public static ScanEntry of(String reference) {
        Path file = new ScanEntry(reference, "").file();
        String name = file.getFileName().toString();
        return new ScanEntry(reference, Files.isDirectory(file) ? name : name.replaceFirst("(?s)(?<=.)\\.[^.]*$", ""));
    }

    /** Returns it named by its path from a folder. */
    ScanEntry from(Path root) {
        return new ScanEntry(
                reference,
                root.relativize(file().normalize())
                        .resolveSibling(of(reference).name)
                        .toString()
                        .replace(File.separatorChar, '/'));
    }

    /** Returns the names of the files that a study may write for a scan: the images, and then what is made of them. */
    static List<String> outputsOf(String name) {
        return List.of(name + ".h5", name + UNMIXED + ".h5");
    }

    Path file() {
        return Reference.of(reference).path();
    }

    /** Returns its name with its file's ending. */
    String label() {
        return name.substring(0, name.lastIndexOf('/') + 1) + file().getFileName();
    }
}
