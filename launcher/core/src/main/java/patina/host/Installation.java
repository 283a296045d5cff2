package patina.host;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import patina.spi.InputException;

/**
 * An unpacked distribution: the host's jars in {@code lib}, Declarative Services in {@code system}, bundles in {@code
 * plugins}. Nothing writes to it.
 *
 * @param home its folder
 */
public record Installation(Path home) {
    /** Returns the installation that the launcher's own jar lies in. */
    public static Installation own() {
        try {
            Path jar = Path.of(Installation.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            return new Installation(jar.resolve("../..").normalize());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns Patina's version. */
    public static String version() {
        return Objects.requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public Path plugins() {
        return home.resolve("plugins");
    }

    /** Returns the folders of the user's own plug-ins: those that {@code PATINA_PLUGINS} lists, or else the usual one, which need not exist. */
    public static List<Path> userPlugins() {
        return Optional.ofNullable(System.getenv("PATINA_PLUGINS"))
                .map(list -> Stream.of(list.split(File.pathSeparator))
                        .filter(folder -> !folder.isEmpty())
                        .map(Path::of)
                        .toList())
                .orElse(List.of(usualPlugins()));
    }

    private static Path usualPlugins() {
        return Path.of(
                Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")),
                ".patina",
                "plugins");
    }

    /** Returns its own bundles, and then the user's. */
    public List<Path> bundles() throws IOException {
        List<Path> all = new ArrayList<>(jars(plugins()));
        for (Path folder : userPlugins()) {
            if (Files.exists(folder) || !folder.equals(usualPlugins())) {
                all.addAll(jars(folder));
            }
        }
        return all;
    }

    public Path system() {
        return home.resolve("system");
    }

    /** Deletes a temporary folder, as far as it can be. */
    public static void delete(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException | UncheckedIOException goneOrLocked) {
            folder.toFile().delete();
        }
    }

    /** Lists the jars in a folder by name. */
    public static List<Path> jars(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(
                    "There is no folder %s. Give a folder of bundles, or unpack Patina again.", folder);
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }
}
