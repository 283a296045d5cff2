package patina.packaging;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Says on which systems a wheel runs. */
final class Tags {
    /** libtorch needs glibc 2.29, and this is the first policy of manylinux that has that. */
    private static final int LEAST_GLIBC = 31;

    private static final Pattern GLIBC = Pattern.compile("GLIBC_2\\.(\\d+)");

    private Tags() {}

    /** Returns the platform tag of an installation. One whose Java leans on this system's libraries gets a tag that promises nothing. */
    static String of(String platform, Path home) throws IOException {
        if (!platform.startsWith("linux")) {
            return platform.startsWith("win") ? "win_amd64" : "macosx_11_0_arm64";
        }
        String processor = platform.substring("linux-".length());
        if (!Files.exists(home.resolve("runtime/lib/libfreetype.so"))) {
            System.out.println(
                    "This Java needs the system's libraries. For a wheel that runs elsewhere, give Temurin's as -Dstandalone.java=FOLDER.");
            return "linux_" + processor;
        }
        int glibc = LEAST_GLIBC;
        for (Path file : Trees.files(home.resolve("runtime"))) {
            if (file.toString().matches(".*(\\.so|java|jspawnhelper)")) {
                glibc = GLIBC.matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
                        .results()
                        .mapToInt(version -> Integer.parseInt(version.group(1)))
                        .reduce(glibc, Math::max);
            }
        }
        return "manylinux_2_" + glibc + "_" + processor;
    }
}
