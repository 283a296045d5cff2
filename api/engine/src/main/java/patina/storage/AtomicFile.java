package patina.storage;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import patina.engine.Stop;
import patina.spi.InputException;

/** Writes beside a file and moves the result over it, so that a failure or a signal leaves the earlier file whole. */
public final class AtomicFile {
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            Stop.awaitWork();
            UNFINISHED.forEach(path -> path.toFile().delete());
        }));
    }

    /** Writes to a path. */
    @FunctionalInterface
    public interface Content {
        /** Writes the whole file. */
        void writeTo(Path path) throws IOException;
    }

    /** Writes text. */
    @FunctionalInterface
    public interface Text {
        /** Writes the whole file. */
        void writeTo(Writer out) throws IOException;
    }

    /** A failure that names its file, so that a file whose content writes another does not claim it. */
    private static final class Unwritable extends IOException {
        private static final long serialVersionUID = 1;

        Unwritable(String message, Throwable cause) {
            super(message, cause);
        }
    }

    private AtomicFile() {}

    /** Replaces a file by text in UTF-8, which need not fit in memory. */
    public static void writeText(Path file, Text text) throws IOException {
        write(file, path -> {
            try (Writer out =
                    new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(path), StandardCharsets.UTF_8))) {
                text.writeTo(out);
            }
        });
    }

    /** Replaces a file, or the file that a link leads to, and makes its folder. */
    public static void write(Path file, Content content) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException("%s is a folder or a device. Give the name of a file to write.", file);
        }
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path temporary = target.resolveSibling("." + UUID.randomUUID() + ".part");
        UNFINISHED.add(temporary);
        try {
            create(temporary, file);
            content.writeTo(temporary);
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (InputException | CancellationException | Unwritable e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // Libraries wrap a full disk in exceptions of their own.
            Throwable root = e;
            while (root.getCause() != null && !(root instanceof IOException)) {
                root = root.getCause();
            }
            if (!(root instanceof IOException)) {
                throw e;
            }
            String reason = root instanceof FileSystemException system && system.getReason() != null
                    ? system.getReason()
                    : root.getMessage();
            throw new Unwritable("Cannot write " + file + ": " + reason, e);
        } finally {
            temporary.toFile().delete();
            UNFINISHED.remove(temporary);
        }
    }

    /** Throws what {@link #write} would, before long work is done, if a file cannot be written. It leaves nothing behind. */
    public static void check(Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException("%s is a folder or a device. Give the name of a file to write.", file);
        }
        Path folder =
                Objects.requireNonNull((Files.exists(file) ? file.toRealPath() : file.toAbsolutePath()).getParent());
        while (!Files.exists(folder)) {
            folder = Objects.requireNonNull(folder.getParent());
        }
        Path probe = folder.resolve("." + UUID.randomUUID() + ".probe");
        create(probe, file);
        Files.delete(probe);
    }

    /** Replaces a file by bytes. */
    public static void write(Path file, byte[] bytes) throws IOException {
        write(file, path -> Files.write(path, bytes));
    }

    private static void create(Path temporary, Path file) throws IOException {
        try {
            Path folder = Objects.requireNonNull(temporary.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.createFile(temporary);
        } catch (FileSystemException e) {
            throw new InputException(
                            "Cannot write %s: %s. Choose a folder that you may write to.",
                            file, Objects.requireNonNullElse(e.getReason(), "its folder is not writable"))
                    .causedBy(e);
        }
    }
}
