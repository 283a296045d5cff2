package patina.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Keeps paths from leading out of a folder. */
public final class Links {
    private Links() {}

    /** Tells whether a path, which need not exist yet, lies within a folder once all links are followed. So must the entries of a folder. */
    public static boolean stayWithin(Path folder, Path path) {
        try {
            Path root = folder.toRealPath();
            Path existing = Stream.iterate(path.toAbsolutePath().normalize(), Objects::nonNull, Path::getParent)
                    .filter(each -> Files.exists(each, LinkOption.NOFOLLOW_LINKS))
                    .findFirst()
                    .orElseThrow();
            try (Stream<Path> entries = Files.isDirectory(path) ? Files.list(path) : Stream.of()) {
                for (Path each : Stream.concat(Stream.of(existing), entries).toList()) {
                    if (!each.toRealPath().startsWith(root)) {
                        return false;
                    }
                }
            }
            return true;
        } catch (IOException broken) {
            return false;
        }
    }
}
