package patina.storage;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.spi.InputException;

/**
 * What a user writes as {@code FILE} or {@code FILE:NAME}. On Windows the second is no path, so it is never treated as one.
 *
 * @param path the file or folder, which need not exist
 * @param name the name of an array in the file
 */
public record Reference(Path path, Optional<String> name) {
    /** Reads a reference. The file ends at the first colon before which there is one, since both files and names may hold colons. */
    public static Reference of(String text) {
        return of(text, FileSystems.getDefault());
    }

    /** The same on any file system. */
    public static Reference of(String text, FileSystem system) {
        Optional<Path> whole = parsed(text, system);
        return whole.filter(Files::exists)
                .map(path -> new Reference(path, Optional.empty()))
                .or(() -> cut(text, system, true))
                .or(() -> whole.map(path -> new Reference(path, Optional.empty())))
                .or(() -> cut(text, system, false))
                .orElseThrow(() -> new InputException("'%s' can be no file's name on this system.", text));
    }

    /** Reads a reference that counts from the folder of a file. */
    public static Reference beside(Path file, String text) {
        Path folder = file.toAbsolutePath().resolveSibling("");
        boolean absolute = IntStream.rangeClosed(1, Math.min(3, text.length()))
                .anyMatch(end -> parsed(text.substring(0, end), file.getFileSystem())
                        .filter(start -> start.getRoot() != null)
                        .isPresent());
        return of(
                absolute || text.startsWith("\\\\")
                        ? text
                        : folder + file.getFileSystem().getSeparator() + text,
                file.getFileSystem());
    }

    /** A drive's colon ends no file. */
    private static Optional<Reference> cut(String text, FileSystem system, boolean existing) {
        return IntStream.range(existing ? 1 : 2, text.length())
                .filter(i -> text.charAt(i) == ':')
                .mapToObj(i -> parsed(text.substring(0, i), system)
                        .filter(path -> !existing || Files.isRegularFile(path))
                        .map(path -> new Reference(path, Optional.of(text.substring(i + 1)))))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<Path> parsed(String text, FileSystem system) {
        try {
            return Optional.of(system.getPath(text));
        } catch (InvalidPathException none) {
            return Optional.empty();
        }
    }

    /** Returns it with an absolute path. */
    public Reference absolute() {
        return new Reference(path.toAbsolutePath(), name);
    }

    /** Returns it as a user would write it. */
    @Override
    public String toString() {
        return path + name.map(own -> ":" + own).orElse("");
    }
}
