package patina.batch;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells whether files and settings are what they were. */
public final class Digests {
    private Digests() {}

    /** Returns one digest of some words, and of the contents of those that name a file, as {@code FILE} or {@code FILE:NAME}. */
    public static String of(List<String> words, List<String> files) {
        MessageDigest digest = sha256();
        Stream.concat(
                        words.stream(),
                        files.stream()
                                .map(Digests::fileOf)
                                .flatMap(Optional::stream)
                                .map(Digests::contents))
                .forEach(word -> digest.update((word + "\0").getBytes(StandardCharsets.UTF_8)));
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Returns the digest of a file's bytes, or an empty text if it cannot be read. */
    static String contents(Path file) {
        MessageDigest digest = sha256();
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(digest.digest());
        } catch (IOException unreadable) {
            return "";
        }
    }

    /** Returns a file's size and times, which tell without reading it that it has not changed. */
    static String stamp(Path file) {
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        try {
            return new TreeMap<>(Files.readAttributes(
                            file, unix ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime"))
                    .toString();
        } catch (IOException missing) {
            return "";
        }
    }

    /** Returns the file of a reference: all of it, or what stands before one of its colons. */
    static Optional<Path> fileOf(String reference) {
        return IntStream.concat(
                        IntStream.of(reference.length()),
                        IntStream.range(1, reference.length()).filter(i -> reference.charAt(i) == ':'))
                .mapToObj(end -> new File(reference.substring(0, end)))
                .filter(File::isFile)
                .findFirst()
                .map(File::toPath);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
