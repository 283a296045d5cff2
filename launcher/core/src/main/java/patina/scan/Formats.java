package patina.scan;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import patina.host.Plugins;
import patina.host.Role;
import patina.spi.InputException;
import patina.spi.io.DataReader;
import patina.spi.io.DataWriter;

/** Finds the reader of a file by its name and its first bytes, and the writer by its name. */
public final class Formats {
    private static final int HEAD = 1024;

    private Formats() {}

    static DataReader readerFor(Path path, Plugins plugins) throws IOException {
        if (Files.isDirectory(path)) {
            return readerOfFolder(path, plugins)
                    .orElseThrow(() -> new InputException(
                            "%s is a folder that holds no scan of a known format. Give a file.", path));
        }
        List<DataReader> readers = byRank(plugins);
        byte[] head;
        try (InputStream in = Files.newInputStream(path)) {
            head = in.readNBytes(HEAD);
        }
        if (head.length == 0) {
            throw new IOException("it is empty");
        }
        List<DataReader> byName = readers.stream()
                .filter(reader -> endsIn(path, reader.extensions()))
                .toList();
        List<DataReader> byContent = readers.stream()
                .filter(reader -> reader.recognises(ByteBuffer.wrap(head).asReadOnlyBuffer()))
                .toList();
        Optional<DataReader> match = byContent.stream()
                .filter(reader -> byName.isEmpty() || byName.contains(reader))
                .findFirst();
        if (match.isPresent()) {
            return match.get();
        }
        for (DataReader reader : byName) {
            if (reader.recognisesFurtherIn(path)) {
                return reader;
            }
        }
        if (!byContent.isEmpty()) {
            throw new InputException(
                    "%s holds the format %s, unlike its name says. Rename it to end in .%s.",
                    path, byContent.get(0).name(), byContent.get(0).extensions().get(0));
        }
        if (!byName.isEmpty()) {
            throw new IOException(
                    "it does not begin as the format " + byName.get(0).name() + " does");
        }
        throw new InputException(
                "No installed reader knows %s. Convert it to one of %s, or add a bundle for its format.",
                path,
                readers.stream()
                        .flatMap(reader -> reader.extensions().stream())
                        .distinct()
                        .collect(Collectors.joining(", ")));
    }

    /** Returns the reader that takes a whole folder for one scan. */
    public static Optional<DataReader> readerOfFolder(Path folder, Plugins plugins) throws IOException {
        for (DataReader reader : byRank(plugins)) {
            if (reader.recognisesFolder(folder)) {
                return Optional.of(reader);
            }
        }
        return Optional.empty();
    }

    private static List<DataReader> byRank(Plugins plugins) {
        return plugins.all(Role.READER).stream()
                .sorted(Comparator.comparingInt(DataReader::rank).reversed())
                .toList();
    }

    static DataWriter writerFor(Path file, Plugins plugins) {
        List<DataWriter> writers = plugins.all(Role.WRITER);
        return writers.stream()
                .filter(writer -> endsIn(file, writer.extensions()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "No installed writer makes %s. End the name in one of %s, or add a bundle for its format.",
                        file,
                        writers.stream()
                                .flatMap(writer -> writer.extensions().stream())
                                .collect(Collectors.joining(", "))));
    }

    public static boolean endsIn(Path file, List<String> extensions) {
        return extensions.stream()
                .anyMatch(extension -> file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension));
    }
}
