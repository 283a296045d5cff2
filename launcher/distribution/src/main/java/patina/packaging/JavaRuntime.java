package patina.packaging;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** Makes the Java that an installation carries. */
final class JavaRuntime {
    /** Without the Vector API, Patina would fall back to slow loops and say nothing. */
    private static final List<String> MODULES = List.of(
            "java.base",
            "java.desktop",
            "java.xml",
            "java.sql",
            "java.logging",
            "java.management",
            "jdk.management",
            "jdk.httpserver",
            "jdk.unsupported",
            "jdk.incubator.vector");

    /** These need X11 or ALSA, and Patina opens no window and plays no sound. */
    private static final List<String> UNUSED =
            List.of("libawt_xawt.so", "libjawt.so", "libsplashscreen.so", "libjsound.so");

    private static final Path RUNNING = Path.of(System.getProperty("java.home"));

    private JavaRuntime() {}

    /** Links a runtime from a JDK's folder, or copies a folder that is a runtime already. With none given, it takes one of this machine's. */
    static void lay(String given, String platform, Path runtime) throws IOException {
        boolean own = platform.equals(platformOf(RUNNING));
        if (given.isEmpty() && !own) {
            throw new IOException(
                    "Give the folder of a JDK or a runtime for " + platform + ", as -Dstandalone.java=FOLDER.");
        }
        Path source = given.isEmpty() ? temurin().orElse(RUNNING) : Path.of(given);
        List<String> missing = new ArrayList<>(MODULES);
        missing.removeAll(Arrays.asList(release(source, "MODULES").split(" ")));
        if (!platformOf(source).equals(platform)) {
            throw new IOException(
                    "The Java in " + source + " is for " + platformOf(source) + ", and not for " + platform + ".");
        } else if (!missing.isEmpty()) {
            throw new IOException("The Java in " + source + " lacks the modules " + missing + ".");
        }
        boolean linkable = Files.isDirectory(source.resolve("jmods"));
        if (own && release(source, "MODULES").contains("jdk.jlink")) {
            link(source, runtime, List.of());
        } else if (linkable) {
            // jlink takes only modules of its own feature release.
            link(
                    RUNNING,
                    runtime,
                    List.of("--module-path", source.resolve("jmods").toString()));
        } else {
            Trees.copy(source, runtime);
        }
        for (String library : UNUSED) {
            Files.deleteIfExists(runtime.resolve("lib").resolve(library));
        }
        for (Path file : Trees.files(runtime.resolve("lib"))) {
            if (file.toString().endsWith(".so") && runtime.resolve("lib").equals(file.getParent())) {
                SearchPath.extend(file);
            }
        }
        // Patina's own class archive builds on these. The second is for heaps too large for short pointers.
        for (String pointers : own ? List.of("+", "-") : List.<String>of()) {
            run(List.of(
                    runtime.resolve("bin/java").toString(), "-Xshare:dump", "-XX:" + pointers + "UseCompressedOops"));
        }
    }

    private static void link(Path jdk, Path runtime, List<String> more) throws IOException {
        run(Stream.concat(
                        Stream.of(
                                jdk.resolve("bin/jlink").toString(),
                                "--add-modules=" + String.join(",", MODULES),
                                "--no-header-files",
                                "--no-man-pages",
                                "--output=" + runtime),
                        more.stream())
                .toList());
    }

    /** A distribution's own JDK leans on that system's libraries. Temurin's brings its own, and runs on older systems. */
    private static Optional<Path> temurin() throws IOException {
        try (Stream<Path> siblings = Files.list(RUNNING.resolveSibling(""))) {
            return Stream.concat(Stream.of(RUNNING), siblings.sorted())
                    .filter(jdk -> release(jdk, "IMPLEMENTOR").contains("Adoptium"))
                    .filter(jdk -> release(jdk, "MODULES").contains("jdk.incubator.vector"))
                    .findFirst();
        }
    }

    /** Returns a Java's system as libtorch's jars name it. */
    private static String platformOf(Path java) {
        String system = release(java, "OS_NAME");
        return (system.startsWith("Win") ? "win" : system.equals("Linux") ? "linux" : "osx") + "-"
                + release(java, "OS_ARCH").replace("amd64", "x86_64").replace("arm64", "aarch64");
    }

    private static String release(Path java, String key) {
        Properties release = new Properties();
        try (Reader in = Files.newBufferedReader(java.resolve("release"))) {
            release.load(in);
            return release.getProperty(key, "").replace("\"", "");
        } catch (IOException noJava) {
            return "";
        }
    }

    private static void run(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        List<String> said = process.inputReader().lines().toList();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(command + " failed: " + String.join(" ", said));
        }
    }
}
