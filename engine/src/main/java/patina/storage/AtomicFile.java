package patina.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import patina.spi.InputException;

/** Writes beside a file and moves the result over it, so that a failure or a signal leaves the earlier file whole. */
public final class AtomicFile implements Closeable {
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> UNFINISHED.forEach(path -> path.toFile().delete())));
    }

    private final Path target;
    private final Path temporary;

    /** Writes to a path. */
    @FunctionalInterface
    public interface Content {
        /** Writes the whole file. */
        void writeTo(Path path) throws IOException;
    }

    /** Prepares to replace a file, or the file that a link leads to, and makes its folder. */
    public AtomicFile(Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException("%s is a folder or a device. Give the name of a file to write.", file);
        }
        target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        temporary = target.resolveSibling("." + UUID.randomUUID() + ".part");
        try {
            Path folder = Objects.requireNonNull(target.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            UNFINISHED.add(temporary);
            Files.createFile(temporary);
        } catch (FileSystemException e) {
            throw new InputException(
                            "Cannot write %s: %s. Choose a folder that you may write to.",
                            file, Objects.requireNonNullElse(e.getReason(), "its folder is not writable"))
                    .causedBy(e);
        }
    }

    /** Replaces a file in one call. */
    public static void write(Path file, Content content) throws IOException {
        try (AtomicFile atomic = new AtomicFile(file)) {
            content.writeTo(atomic.path());
            atomic.commit();
        }
    }

    /** Replaces a file by bytes. */
    public static void write(Path file, byte[] bytes) throws IOException {
        write(file, path -> Files.write(path, bytes));
    }

    /** Returns where to write. */
    public Path path() {
        return temporary;
    }

    /** Puts what was written on the disk, and then in place. */
    public void commit() throws IOException {
        try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(temporary);
        UNFINISHED.remove(temporary);
    }
}
