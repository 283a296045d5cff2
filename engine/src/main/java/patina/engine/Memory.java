package patina.engine;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import patina.spi.InputException;

/** Refuses work that cannot fit in memory, before the allocator or the kernel ends it with less to say. */
public final class Memory {
    /** Less than this is not worth a look at the system. */
    private static final double SMALL = 2e8;

    private Memory() {}

    /** Throws an {@link InputException} if so many bytes outside the Java heap are more than the process can have. */
    public static void require(double bytes, String what) {
        double available = bytes < SMALL ? SMALL : available();
        if (bytes > available) {
            throw new InputException(
                    "%s would need about %.1f GB of memory, but %.1f GB can be had. Take a smaller --size or fewer samples.",
                    what, bytes / 1e9, available / 1e9);
        }
    }

    /** The same for the Java heap. */
    public static void requireHeap(double bytes, String what) {
        double most = (double) Runtime.getRuntime().maxMemory();
        if (bytes > most) {
            throw new InputException(
                    "%s would need about %.1f GB of memory, but the Java heap has %.1f GB. Take a smaller --size, or allow more with JAVA_OPTS=-Xmx%.0fg.",
                    what, bytes / 1e9, most / 1e9, Math.ceil(1.3 * bytes / 1e9));
        }
    }

    /** Returns, in bytes, the least of the machine's or container's memory, and of what is left of a limit on the address space. */
    public static double available() {
        double machine =
                ManagementFactory.getOperatingSystemMXBean() instanceof com.sun.management.OperatingSystemMXBean system
                        ? (double) system.getTotalMemorySize()
                        : Double.MAX_VALUE;
        return Math.min(
                machine,
                number("/proc/self/limits", "Max address space").orElse(Double.MAX_VALUE)
                        - 1024 * number("/proc/self/status", "VmSize:").orElse(0));
    }

    /** Returns the number that follows a label in one of Linux's files. */
    private static OptionalDouble number(String file, String label) {
        try (Stream<String> lines = Files.lines(Path.of(file))) {
            return lines.filter(line -> line.matches(label + "\\s+\\d+\\s.*"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceFirst("\\D+(\\d+).*", "$1")))
                    .findFirst();
        } catch (IOException notLinux) {
            return OptionalDouble.empty();
        }
    }
}
