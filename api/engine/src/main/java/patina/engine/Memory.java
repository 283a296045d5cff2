package patina.engine;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/** Refuses work that cannot fit in memory, before the allocator or the kernel ends it with less to say. */
public final class Memory {
    /** Less than this is not worth a look at the system. */
    private static final double SMALL = 2e8;

    private static final double UNLIMITED = 1e30;

    /** What the simplest solver holds of an image, on the Java heap and in all. */
    private static final double HEAP_PER_PIXEL = 12;

    private static final double BYTES_PER_PIXEL = 40;

    private Memory() {}

    /** Throws an {@link InputException} if so many bytes outside the Java heap are more than the process can have. */
    public static void require(double bytes, String what) {
        double available = bytes < SMALL ? SMALL : available();
        if (bytes > available) {
            throw new InputException(
                            "%s would need about %.1f GB of memory, but %.1f GB can be had. Take a smaller --size or fewer samples.",
                            what, bytes / 1e9, available / 1e9)
                    .causedBy(new OutOfMemoryError(what));
        }
    }

    /** The same for bytes that grow with a grid. The refusal names a size that would fit, of the same depth. */
    public static void requireFor(Grid grid, double bytes, String what) {
        double available = bytes < SMALL ? SMALL : available();
        if (bytes > available) {
            throw new InputException(
                            "%s would need about %.1f GB of memory, but %.1f GB can be had; --size %s would fit.",
                            what, bytes / 1e9, available / 1e9, shrunk(grid.shape(), available / bytes))
                    .causedBy(new OutOfMemoryError(what));
        }
    }

    /** The same for an image that not even the simplest solver could hold. */
    public static void requireImage(int... shape) {
        double pixels = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        double inMemory = (BYTES_PER_PIXEL * pixels < SMALL ? SMALL : available()) / BYTES_PER_PIXEL;
        double onHeap = (double) Runtime.getRuntime().maxMemory() / HEAP_PER_PIXEL;
        double most = Math.min(FloatArray.MAX_VALUES, Math.min(inMemory, onHeap));
        if (pixels > most) {
            String limit = most == inMemory
                    ? "the memory that can be had"
                    : most == onHeap ? "the Java heap, which JAVA_OPTS=-Xmx... sets" : "one array";
            throw new InputException(
                            "An image of %s is beyond the limit of %.0f values for %s; --size %s would fit.",
                            FloatArray.describe(shape), most, limit, shrunk(shape, most / pixels))
                    .causedBy(new OutOfMemoryError("An image"));
        }
    }

    /** Returns a size of the same depth, with a little less than a share of the pixels. */
    private static String shrunk(int[] shape, double share) {
        double side = Math.pow(0.9 * share, 1.0 / (shape.length - 1));
        return IntStream.range(0, shape.length)
                .mapToObj(axis -> Integer.toString(axis == 0 ? shape[0] : (int) Math.max(1, side * shape[axis])))
                .collect(Collectors.joining("x"));
    }

    /** The same for the Java heap. */
    public static void requireHeap(double bytes, String what) {
        double most = (double) Runtime.getRuntime().maxMemory();
        if (bytes > most) {
            throw new InputException(
                            "%s would need about %.1f GB of memory, but the Java heap has %.1f GB. Take a smaller --size, or allow more with JAVA_OPTS=-Xmx%.0fg.",
                            what, bytes / 1e9, most / 1e9, Math.ceil(1.3 * bytes / 1e9))
                    .causedBy(new OutOfMemoryError(what));
        }
    }

    /** Tells whether a refusal is one of these. */
    public static boolean isShortage(InputException refusal) {
        return refusal.getCause() instanceof OutOfMemoryError;
    }

    /** Returns, in bytes, the least of the machine's free memory, and of what is left of each limit on this process. */
    public static double available() {
        double machine =
                ManagementFactory.getOperatingSystemMXBean() instanceof com.sun.management.OperatingSystemMXBean system
                        ? free(system)
                        : Double.MAX_VALUE;
        return Math.min(Math.min(machine, granted(System.getenv())), available(Path.of("/")));
    }

    /** Linux and macOS count their caches as used, so what they call free is far too little. Linux's own files tell more. */
    private static double free(com.sun.management.OperatingSystemMXBean system) {
        String name = system.getName();
        if (name.startsWith("Windows")) {
            return (double) system.getFreeMemorySize();
        }
        double total = (double) system.getTotalMemorySize();
        try {
            return name.startsWith("Mac")
                    ? reclaimable(new String(
                                    new ProcessBuilder("/usr/bin/vm_stat")
                                            .start()
                                            .getInputStream()
                                            .readAllBytes(),
                                    StandardCharsets.US_ASCII))
                            .orElse(total)
                    : total;
        } catch (IOException unknown) {
            return total;
        }
    }

    /** Returns the bytes that macOS can give out, from what {@code vm_stat} prints. */
    static OptionalDouble reclaimable(String statistics) {
        Matcher page = Pattern.compile("page size of (\\d+) bytes").matcher(statistics);
        double pages = Pattern.compile("Pages (?:free|inactive|speculative|purgeable): +(\\d+)")
                .matcher(statistics)
                .results()
                .mapToDouble(line -> Double.parseDouble(line.group(1)))
                .sum();
        return page.find() && pages > 0
                ? OptionalDouble.of(pages * Double.parseDouble(page.group(1)))
                : OptionalDouble.empty();
    }

    /** Returns the bytes that Slurm has granted a job, whether or not it enforces that. */
    static double granted(Map<String, String> environment) {
        ToDoubleFunction<String> number =
                name -> environment.getOrDefault(name, "").matches("\\d+")
                        ? Double.parseDouble(environment.getOrDefault(name, ""))
                        : 0;
        double megabytes = Math.max(
                number.applyAsDouble("SLURM_MEM_PER_NODE"),
                number.applyAsDouble("SLURM_MEM_PER_CPU") * number.applyAsDouble("SLURM_CPUS_ON_NODE"));
        return megabytes > 0 ? megabytes * (1 << 20) : UNLIMITED;
    }

    /** The same, by Linux's files under a root. */
    static double available(Path root) {
        Path self = root.resolve("proc/self");
        return DoubleStream.of(
                        1024
                                * number(root.resolve("proc/meminfo"), "MemAvailable:")
                                        .orElse(UNLIMITED),
                        groupLimit(root)
                                - 1024
                                        * number(self.resolve("status"), "RssAnon:")
                                                .orElse(0),
                        number(self.resolve("limits"), "Max address space").orElse(UNLIMITED)
                                - 1024
                                        * number(self.resolve("status"), "VmSize:")
                                                .orElse(0))
                .min()
                .orElseThrow();
    }

    /** Slurm sets its limit on a control group above the process's own, where Java 17 does not look (JDK-8322420). */
    private static double groupLimit(Path root) {
        Path groups = root.resolve("sys/fs/cgroup");
        return lines(root.resolve("proc/self/cgroup")).stream()
                .filter(line -> line.startsWith("0::/"))
                .flatMap(line -> Stream.iterate(
                        groups.resolve(line.substring("0::/".length())),
                        group -> group != null && group.startsWith(groups),
                        Path::getParent))
                .flatMapToDouble(group -> number(group.resolve("memory.max"), "").stream())
                .min()
                .orElse(UNLIMITED);
    }

    /** Returns the number that follows a label in one of Linux's files. */
    private static OptionalDouble number(Path file, String label) {
        return lines(file).stream()
                .filter(line -> line.matches(label + "\\s*\\d+(\\s.*)?"))
                .mapToDouble(line -> Double.parseDouble(line.replaceFirst("\\D*(\\d+).*", "$1")))
                .findFirst();
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
        } catch (IOException notThere) {
            return List.of();
        }
    }
}
