package patina.engine;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import patina.spi.InputException;

/** What must hold before DJL unpacks and loads libtorch, and what to say when it cannot. */
final class NativeLibrary {
    /** With any of these, DJL would look for another libtorch than the one that Patina ships. */
    private static final List<String> DIVERTING = List.of("PYTORCH_VERSION", "PYTORCH_PRECXX11");

    private static final Duration ABANDONED = Duration.ofHours(1);

    private NativeLibrary() {}

    /** Refuses an environment in which DJL would go to the network, or look for another library. */
    static void check(UnaryOperator<@Nullable String> environment) {
        for (String name : DIVERTING) {
            if (environment.apply(name) != null) {
                throw new InputException(
                        "%s is set, which sends DJL looking for another libtorch than Patina's. Unset it.", name);
            }
        }
        String offline = environment.apply("DJL_OFFLINE");
        if (offline != null && !Boolean.parseBoolean(offline)) {
            throw new InputException(
                    "DJL_OFFLINE is '%s', which would let DJL reach the network. Set it to true.", offline);
        }
    }

    /** Removes the half-unpacked copies that killed processes left in the cache. */
    static void sweep(Path cache) {
        long before = System.currentTimeMillis() - ABANDONED.toMillis();
        for (File folder : children(cache.toFile())) {
            if (folder.getName().matches("tmp\\d+")
                    && folder.lastModified() < before
                    && !Files.isSymbolicLink(folder.toPath())) {
                children(folder).forEach(File::delete);
                folder.delete();
            }
        }
    }

    static RuntimeException explain(RuntimeException failure, Path cache) {
        return String.valueOf(failure.getMessage())
                        .matches("(?s)Failed to (extract|save|copy).*|.*Cannot (copy|download) jni.*")
                ? new InputException(
                                "Cannot unpack PyTorch's libraries into %s. Make room there, or set DJL_CACHE_DIR to a folder that you may write to.",
                                cache)
                        .causedBy(failure)
                : failure;
    }

    private static List<File> children(File folder) {
        return List.of(Objects.requireNonNullElse(folder.listFiles(), new File[0]));
    }
}
