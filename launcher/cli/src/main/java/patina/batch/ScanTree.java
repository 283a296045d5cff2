package patina.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.embed.Patina;
import patina.saved.TextTable;
import patina.scan.Formats;
import patina.spi.InputException;
import patina.storage.Links;
import patina.storage.Reference;

/** Finds the scans that files and trees of folders hold. */
public final class ScanTree {
    /** In a folder, these are taken for notes and photographs. */
    private static final List<String> NO_SCANS = List.of("txt", "png", "jpg", "jpeg", "gif", "bmp");

    private static final int DEEPEST = 16;

    private final Patina patina;
    private final List<String> endings;
    private final Set<Path> spared;
    private final List<ScanEntry> scans = new ArrayList<>();
    private final List<Path> left = new ArrayList<>();

    private ScanTree(Patina patina, List<String> others) {
        this.patina = patina;
        endings = patina.readableEndings().stream()
                .filter(ending -> !NO_SCANS.contains(ending))
                .toList();
        spared = others.stream()
                .map(other -> Reference.of(other).path().toAbsolutePath().normalize())
                .collect(Collectors.toSet());
    }

    /**
     * Lists scans in the order of their names. A name is the path from the folder that was given; where two would be equal, all
     * count from the folder above all scans.
     *
     * @param others the files and folders that options name, which are no scans
     */
    public static List<ScanEntry> list(
            List<String> operands, Patina patina, List<String> others, Consumer<String> notes) throws IOException {
        ScanTree tree = new ScanTree(patina, others);
        for (String operand : operands) {
            Path path = Reference.of(operand).path().toAbsolutePath().normalize();
            if (Digests.fileOf(operand).isPresent()) {
                tree.scans.add(ScanEntry.of(Reference.of(operand).absolute().toString()));
            } else if (!Files.isDirectory(path)) {
                throw new InputException("There is no file or folder %s. Check the path.", operand);
            } else if (patina.isScan(path)) {
                tree.scans.add(ScanEntry.of(path.toString()));
            } else {
                tree.walk(path, path, 0);
            }
        }
        tree.left.stream()
                .findFirst()
                .ifPresent(first -> notes.accept(String.format(
                        Locale.ROOT,
                        "Leaving out %d entries that are no scans, such as %s.",
                        tree.left.size(),
                        TextTable.printable(first.toString()))));
        return apart(tree.scans.stream().distinct().toList()).stream()
                .distinct()
                .sorted(Comparator.comparing(ScanEntry::name))
                .toList();
    }

    /** Links to folders are not walked into, and nor are the folders of studies. */
    private void walk(Path root, Path folder, int depth) throws IOException {
        List<Path> children;
        try (Stream<Path> all = Files.list(folder)) {
            children = all.filter(file -> !file.getFileName().toString().startsWith(".") && !spared.contains(file))
                    .sorted()
                    .toList();
        }
        for (Path child : children) {
            boolean open = Files.isDirectory(child) && Files.isReadable(child);
            if (open ? patina.isScan(child) : Formats.endsIn(child, endings)) {
                scans.add(ScanEntry.of(child.toString()).from(root));
            } else if (open && !Files.isSymbolicLink(child) && depth < DEEPEST && !isStudy(child)) {
                walk(root, child, depth + 1);
            } else {
                left.add(child);
            }
        }
    }

    private static List<ScanEntry> apart(List<ScanEntry> scans) {
        if (scans.stream()
                        .map(scan -> scan.name().toLowerCase(Locale.ROOT))
                        .distinct()
                        .count()
                == scans.size()) {
            return scans;
        }
        List<Path> homes = scans.stream()
                .map(scan -> Objects.requireNonNull(scan.file().normalize().getParent()))
                .toList();
        Optional<Path> common = Stream.iterate(homes.get(0), Objects::nonNull, Path::getParent)
                .filter(above -> homes.stream().allMatch(home -> home.startsWith(above)))
                .findFirst();
        return common.map(root -> scans.stream().map(scan -> scan.from(root)).toList())
                .orElse(scans);
    }

    /** Tells whether a folder holds the results of a study. */
    public static boolean isStudy(Path folder) {
        return Files.isDirectory(new Records(folder).home());
    }

    /** Returns the scans of which a study's folder has records, or else those within a folder, without any that a link leads out of it. */
    public static List<ScanEntry> toView(Path folder, Patina patina, List<String> others, Consumer<String> notes)
            throws IOException {
        Records records = new Records(folder);
        if (isStudy(folder)) {
            return records.names().stream()
                    .sorted()
                    .flatMap(name ->
                            records
                                    .read(name)
                                    .map(outcome ->
                                            new ScanEntry(outcome.input().reference(), name))
                                    .stream())
                    .toList();
        }
        Path root = folder.toRealPath();
        Map<Boolean, List<ScanEntry>> within = list(List.of(root.toString()), patina, others, notes).stream()
                .collect(Collectors.partitioningBy(scan -> Links.stayWithin(root, scan.file())));
        within.getOrDefault(false, List.of())
                .forEach(scan -> notes.accept("Warning: leaving out " + TextTable.printable(scan.label())
                        + ", since a link leads out of the folder. View it by itself."));
        List<ScanEntry> scans = within.getOrDefault(true, List.of());
        Map<String, Long> counts = scans.stream()
                .collect(Collectors.groupingBy(scan -> scan.name().toLowerCase(Locale.ROOT), Collectors.counting()));
        // Files that differ only in their endings keep those, so that each has regions of its own.
        return scans.stream()
                .map(scan -> counts.getOrDefault(scan.name().toLowerCase(Locale.ROOT), 0L) > 1
                        ? new ScanEntry(scan.reference(), scan.label())
                        : scan)
                .toList();
    }
}
