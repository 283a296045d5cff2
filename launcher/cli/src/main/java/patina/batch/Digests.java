package patina.batch;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.storage.Reference;

/** Tells whether files and settings are what they were. */
public final class Digests {
    private Digests() {}

    /** Returns one digest of some words, and of the contents of those that name a file, as {@code FILE} or {@code FILE:NAME}. */
    public static String of(List<String> words, List<String> files) {
        String all = Stream.concat(
                        words.stream(),
                        files.stream()
                                .map(Digests::fileOf)
                                .flatMap(Optional::stream)
                                .map(Digests::contents))
                .map(word -> word + "\0")
                .collect(Collectors.joining());
        return Hashing.sha256().hashString(all, StandardCharsets.UTF_8).toString();
    }

    /** Returns the digest of a file's bytes, or an empty text if it cannot be read. */
    static String contents(Path file) {
        if (Files.isDirectory(file)) {
            return ofEntries(file, Digests::contents);
        }
        try {
            return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
        } catch (IOException unreadable) {
            return "";
        }
    }

    /** Returns a file's size and times, which tell without reading it that it has not changed. */
    static String stamp(Path file) {
        if (Files.isDirectory(file)) {
            return ofEntries(file, Digests::stamp);
        }
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        try {
            return new TreeMap<>(Files.readAttributes(
                            file, unix ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime"))
                    .toString();
        } catch (IOException missing) {
            return "";
        }
    }

    private static String ofEntries(Path folder, Function<Path, String> each) {
        try (Stream<Path> files = Files.list(folder)) {
            return of(files.filter(Files::isRegularFile).sorted().map(each).toList(), List.of());
        } catch (IOException unreadable) {
            return "";
        }
    }

    /** Returns the file of a reference: all of it, or what stands before one of its colons. */
    static Optional<Path> fileOf(String reference) {
        try {
            return Optional.of(Reference.of(reference).path()).filter(Files::isRegularFile);
        } catch (InputException noFile) {
            return Optional.empty();
        }
    }
}
