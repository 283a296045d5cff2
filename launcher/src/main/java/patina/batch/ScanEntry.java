package patina.batch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.spi.InputException;

/**
 * One scan of a study.
 *
 * @param reference its absolute path, which {@code :NAME} may follow
 */
public record ScanEntry(String reference) {
    static final String UNMIXED = ".unmixed";

    /** In a folder, these are taken for notes and photographs. */
    private static final List<String> NO_SCANS = List.of("txt", "png", "jpg", "jpeg", "gif", "bmp");

    /**
     * Lists the files that are named, and those in the folders that are named, in the order of their names.
     *
     * @param endings those of the files that can be read
     * @param others the files that options name, which are no scans
     */
    public static List<ScanEntry> list(
            List<String> operands, List<String> endings, List<String> others, Consumer<String> notes)
            throws IOException {
        Set<Path> spared = others.stream()
                .map(Digests::fileOf)
                .flatMap(Optional::stream)
                .map(file -> file.toAbsolutePath().normalize())
                .collect(Collectors.toSet());
        List<ScanEntry> scans = new ArrayList<>();
        for (String operand : operands) {
            if (Digests.fileOf(operand).isPresent()) {
                scans.add(new ScanEntry(new File(operand).getAbsolutePath()));
            } else if (Files.isDirectory(Path.of(operand))) {
                try (Stream<Path> children =
                        Files.list(Path.of(operand).toAbsolutePath().normalize())) {
                    Map<Boolean, List<Path>> taken = children.filter(
                                    file -> !file.getFileName().toString().startsWith(".") && !spared.contains(file))
                            .sorted()
                            .collect(Collectors.partitioningBy(file -> !Files.isDirectory(file)
                                    && endings.stream()
                                            .anyMatch(ending -> !NO_SCANS.contains(ending)
                                                    && file.toString()
                                                            .toLowerCase(Locale.ROOT)
                                                            .endsWith("." + ending))));
                    taken.getOrDefault(true, List.of()).forEach(file -> scans.add(new ScanEntry(file.toString())));
                    List<Path> left = taken.getOrDefault(false, List.of());
                    if (!left.isEmpty()) {
                        notes.accept(String.format(
                                Locale.ROOT,
                                "Leaving out %d entries of %s that are no scans, such as %s.",
                                left.size(),
                                operand,
                                left.get(0).getFileName()));
                    }
                }
            } else {
                throw new InputException("There is no file or folder %s. Check the path.", operand);
            }
        }
        return scans.stream()
                .distinct()
                .sorted(Comparator.comparing(ScanEntry::name))
                .toList();
    }

    /** Returns the names of the files that a study may write for a scan. */
    static List<String> outputsOf(String name) {
        return List.of(name + ".h5", name + UNMIXED + ".h5");
    }

    Path file() {
        return Digests.fileOf(reference).orElse(Path.of(reference));
    }

    /** Returns the file's name without its ending, which its outputs take. */
    String name() {
        return file().getFileName().toString().replaceFirst("(?s)(?<=.)\\.[^.]*$", "");
    }
}
