package patina.packaging;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import patina.host.Installation;

/** Turns the installable folder into one that needs nothing else, and packs that as an archive and as a wheel. */
public final class Standalone {
    private Standalone() {}

    /** Takes the project's folder, the build's folder, the platform, the jar with the font, and a Java's folder or an empty text. */
    public static void main(String[] args) throws IOException {
        Path root = Path.of(args[0]);
        Path target = Path.of(args[1]);
        String platform = args[2];
        Path home = target.resolve("standalone/patina");
        Installation.delete(home);
        Trees.copy(target.resolve("install/patina"), home);

        JavaRuntime.lay(args[4].replaceFirst("^java=", ""), platform, home.resolve("runtime"));
        addFont(Path.of(args[3]), home, platform);
        unpackLibtorch(home, platform);

        Wheel wheel = new Wheel(root);
        Path archive = target.resolve("patina-" + wheel.version + "-standalone-" + platform + ".zip");
        Archive.write(home, archive);
        System.out.println("Wrote " + archive);
        System.out.println("Wrote " + wheel.write(home, archive, Tags.of(platform, home), target));
    }

    /** Java on Linux turns to this file where fontconfig or all fonts are missing. */
    private static void addFont(Path jar, Path home, String platform) throws IOException {
        if (platform.startsWith("linux")) {
            Path fonts = Files.createDirectories(home.resolve("runtime/lib/fonts"));
            try (FileSystem files = FileSystems.newFileSystem(jar)) {
                Path folder = files.getPath("net/sf/jasperreports/fonts/dejavu");
                Files.copy(folder.resolve("DejaVuSans.ttf"), fonts.resolve("DejaVuSans.ttf"));
                Files.copy(folder.resolve("LICENSE"), home.resolve("licenses/DejaVu.txt"));
            }
            Files.write(
                    fonts.resolveSibling("fontconfig.properties"),
                    List.of(
                            "version=1",
                            "sequence.allfonts=default",
                            "allfonts.default=DejaVu Sans",
                            "filename.DejaVu_Sans=$JRE_LIB_FONTS/DejaVuSans.ttf"));
        }
    }

    /** Unpacked, libtorch needs no cache, and a wheel's tools can see what it asks of the system. Its jar keeps only its description. */
    private static void unpackLibtorch(Path home, String platform) throws IOException {
        Path libtorch = Files.createDirectories(home.resolve("libtorch"));
        for (Path jar : Installation.jars(home.resolve("lib"))) {
            String name = jar.getFileName().toString();
            if (name.startsWith("pytorch-native-")) {
                moveOut(jar, "pytorch", "cpu/" + platform, libtorch);
            } else if (name.startsWith("pytorch-jni-")) {
                moveOut(jar, "jnilib", platform + "/cpu", libtorch);
            }
        }
    }

    /** Copies one folder within another out of a jar, and removes all folders within that other. */
    private static void moveOut(Path jar, String outer, String inner, Path to) throws IOException {
        try (FileSystem files = FileSystems.newFileSystem(jar)) {
            Trees.copy(files.getPath(outer, inner), to);
            for (Path file : Trees.files(files.getPath(outer))) {
                if (file.getNameCount() > 2) {
                    Files.delete(file);
                }
            }
        }
    }
}
