package patina.engine;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.spi.InputException;

/** What must hold before DJL unpacks and loads libtorch, and what to say when it cannot. */
final class NativeLibrary {
    /** With any of these, DJL would look for another libtorch than the one that Patina ships. */
    private static final List<String> DIVERTING = List.of("PYTORCH_VERSION", "PYTORCH_PRECXX11");

    /** DJL takes libtorch from the folder that this names, before it looks anywhere else. */
    private static final String FOLDER = "PYTORCH_LIBRARY_PATH";

    /** The builds of libtorch for which DJL's own library has a twin. */
    private static final List<String> FLAVOURS = List.of("cpu", "cu128");

    private static final Pattern VERSIONED = Pattern.compile("version .?((GLIBC|GLIBCXX|CXXABI)_[\\d.]+).? not found");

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

    /** Refuses a libtorch for another system, and points DJL to the one that a standalone installation has unpacked. */
    static void locate() {
        Properties shipped = new Properties();
        try (InputStream in = NativeLibrary.class.getResourceAsStream("/native/lib/pytorch.properties")) {
            if (in != null) {
                shipped.load(in);
                checkBuild(shipped, System.getProperty("os.name"), System.getProperty("os.arch"));
            }
            Path jar = Path.of(NativeLibrary.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            Path own = jar.resolve("../../libtorch").normalize();
            if (Files.isDirectory(own)) {
                System.getProperties().putIfAbsent(FOLDER, own.toString());
            }
        } catch (IOException | URISyntaxException | FileSystemNotFoundException | IllegalArgumentException elsewhere) {
            // DJL then looks for itself.
        }
    }

    /** Refuses the libtorch of some properties on a system, as Java names it. */
    static void checkBuild(Properties shipped, String system, String processor) {
        String own =
                (system.startsWith("Win") ? "win" : system.startsWith("Mac") ? "osx" : system.toLowerCase(Locale.ROOT))
                        + "-" + processor.replace("amd64", "x86_64");
        String built = shipped.getProperty("classifier", own);
        String flavour = shipped.getProperty("flavor", "cpu");
        if (own.equals("osx-x86_64")) {
            throw new InputException(
                    "This Java is for an Intel Mac, for which there is no libtorch. On a Mac with an Arm processor, take a Java and a Python for Arm, which do not run under Rosetta.");
        } else if (!built.equals(own)) {
            throw new InputException(
                    "This Patina has the libtorch for %s, but runs on %s. Take the archive or the wheel for %s.",
                    built, own, own);
        } else if (FLAVOURS.stream().noneMatch(flavour::startsWith)) {
            throw new InputException(
                    "The libtorch in lib is built for %s, but DJL serves only %s. Put one of those there.",
                    flavour, String.join(" and ", FLAVOURS));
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

    /** Returns a failure to load as a refusal that names its cause, if that is one that a user can mend. */
    static RuntimeException explain(RuntimeException failure, Path cache, UnaryOperator<@Nullable String> environment) {
        String said = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .map(cause -> String.valueOf(cause.getMessage()))
                .collect(Collectors.joining("\n"));
        Matcher versioned = VERSIONED.matcher(said);
        InputException refusal;
        if (versioned.find()) {
            refusal = new InputException(
                    "This system's %s library is too old: libtorch needs %s. Run Patina on Debian 11, Ubuntu 20.04, Rocky 9 or later, or in a container of one.",
                    versioned.group(2).equals("GLIBC") ? "C" : "C++", versioned.group(1));
        } else if (environment.apply(FOLDER) != null) {
            refusal = new InputException(
                    "%s names a libtorch that cannot be loaded. Unset it, to take Patina's own.", FOLDER);
        } else if (said.contains("Can't find dependent libraries")) {
            refusal = new InputException("libtorch needs the Visual C++ runtime. Install that from Microsoft.");
        } else if (said.matches("(?s)Failed to (extract|save|copy).*|.*Cannot (copy|download) jni.*")) {
            refusal = new InputException(
                    "Cannot unpack PyTorch's libraries into %s. Make room there, or set DJL_CACHE_DIR to a folder that you may write to.",
                    cache);
        } else {
            return failure;
        }
        return refusal.causedBy(failure);
    }

    private static List<File> children(File folder) {
        return List.of(Objects.requireNonNullElse(folder.listFiles(), new File[0]));
    }
}
