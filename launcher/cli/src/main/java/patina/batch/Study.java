package patina.batch;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.storage.AtomicFile;

/** Scans that are reconstructed alike into one folder, and the record of which are done. */
public final class Study {
    private final Path folder;
    private final List<ScanEntry> scans;
    private final String recipe;
    private final Records records;
    private final Analysis analysis;

    /**
     * Refuses scans whose outputs would overwrite each other, or lie among the scans.
     *
     * @param recipe the digest of all that decides an output, beside its scan
     */
    public Study(Path folder, List<ScanEntry> scans, String recipe, Analysis analysis) throws IOException {
        this.analysis = analysis;
        this.folder = folder.toAbsolutePath();
        this.scans = scans;
        this.recipe = recipe;
        records = new Records(this.folder);
        if (scans.isEmpty()) {
            throw new InputException("There are no scans. Name their files, or a folder that holds them.");
        }
        Map<String, ScanEntry> taken = new HashMap<>();
        for (ScanEntry scan : scans) {
            for (String name : List.of(scan.name(), scan.name() + ScanEntry.UNMIXED)) {
                ScanEntry other = taken.put(name.toLowerCase(Locale.ROOT), scan);
                if (other != null) {
                    throw new InputException(
                            "%s and %s would both give %s.h5. Rename one, or make two studies.",
                            other.reference(), scan.reference(), name);
                }
            }
            refuseAnothersPlace(scan);
            Path output = this.folder.resolve(scan.name());
            Path home = Objects.requireNonNull(scan.file().getParent());
            Path beside = Objects.requireNonNull(output.getParent());
            if (Files.exists(beside) && Files.exists(home) && Files.isSameFile(home, beside)) {
                throw new InputException(
                        "%s holds scans, which outputs must not replace or join. Give -o another folder.", folder);
            }
        }
        AtomicFile.check(records().resolve("lock"));
        for (ScanEntry scan : scans) {
            records.bringBack(scan, recipe, analysis.digest(scan));
        }
    }

    /** Returns the hidden folder of its records. */
    public Path records() {
        return records.home();
    }

    public List<ScanEntry> scans() {
        return scans;
    }

    /** Returns those of one of so many parts that failed, are missing, or whose input or recipe has changed. */
    public List<ScanEntry> pending(int part, int parts) {
        return IntStream.range(0, scans.size())
                .filter(i -> i % parts == part)
                .mapToObj(scans::get)
                .filter(scan -> outcome(scan).filter(Outcome::succeeded).isEmpty())
                .toList();
    }

    /**
     * Has some scans reconstructed by so many processes of a command that runs a {@link Worker}.
     *
     * @param alone whether no other part of the study may run meanwhile
     */
    public void run(List<ScanEntry> pending, List<String> worker, int workers, boolean alone, Monitor monitor)
            throws IOException {
        Files.createDirectories(records());
        try (FileChannel lock = FileChannel.open(
                records().resolve("lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            if (locks(lock, alone) && alone) {
                removeLeftovers(folder);
                removeLeftovers(records());
            }
            for (ScanEntry scan : pending) {
                if (records.read(scan.name()).isPresent()) {
                    records.setAside(scan, recipe);
                }
            }
            Supervisor.run(
                    pending, worker, workers, recipe, (scan, outcome) -> records.write(scan.name(), outcome), monitor);
        }
    }

    /** Removes the partial files that a killed process leaves. */
    private static void removeLeftovers(Path place) throws IOException {
        try (Stream<Path> files = Files.walk(place)) {
            files.filter(file -> file.getFileName().toString().matches("\\.[0-9a-f-]{36}\\.part"))
                    .forEach(file -> file.toFile().delete());
        }
    }

    /**
     * Where the study stands.
     *
     * @param scans how many the table has: those of this call, and all others that the folder holds
     * @param done how many of them are done
     * @param failures a line for each scan of this call that is not done
     */
    public record Standing(int scans, int done, List<String> failures) {}

    /** Sets aside what is out of date, writes the table and the report, and tells of any warnings. */
    public Standing report(Monitor monitor) throws IOException {
        SortedMap<String, ScanEntry> asked = new TreeMap<>();
        scans.forEach(scan -> asked.put(scan.name(), scan));
        SortedSet<String> names = new TreeSet<>(asked.keySet());
        names.addAll(records.names());
        StudyReport report = new StudyReport();
        for (String name : names) {
            Optional<Outcome> known = records.read(name);
            Optional<ScanEntry> scan = Optional.ofNullable(asked.get(name))
                    .or(() -> known.map(outcome -> new ScanEntry(outcome.input().reference(), name)));
            if (scan.isPresent()) {
                // Results stay valid when their scan has been moved to an archive.
                boolean gone =
                        !asked.containsKey(name) && !Files.exists(scan.get().file());
                Optional<Outcome> current = known.filter(outcome -> isCurrent(scan.get(), outcome)
                        && (gone || outcome.input().isStill(scan.get())));
                if (current.isEmpty() && known.isPresent()) {
                    records.setAside(scan.get(), recipe);
                }
                report.add(scan.get(), current, records.outdated(name));
            }
        }
        report.write(folder, records);
        report.warnings().forEach(monitor::note);
        return new Standing(report.size(), report.done(), failures(scans));
    }

    /** Returns a line for each of some scans that is not done. */
    public List<String> failures(List<ScanEntry> some) {
        StudyReport report = new StudyReport();
        some.forEach(scan -> report.add(scan, outcome(scan), List.of()));
        return report.failures();
    }

    /** Tells whether the lock is held. A cluster's file system may have none, and the study then runs without. */
    private boolean locks(FileChannel lock, boolean alone) {
        try {
            if (lock.tryLock(0, Long.MAX_VALUE, !alone) == null) {
                throw new InputException(
                        "Another process is working on the study in %s. Wait for it, or stop it.", folder);
            }
            return true;
        } catch (IOException unsupported) {
            return false;
        }
    }

    /** Returns what became of a scan, if that still holds. */
    private Optional<Outcome> outcome(ScanEntry scan) {
        return records.read(scan.name())
                .filter(outcome -> isCurrent(scan, outcome) && outcome.input().isStill(scan));
    }

    private boolean isCurrent(ScanEntry scan, Outcome outcome) {
        return (!outcome.succeeded() || outcome.analysis().digest().equals(analysis.digest(scan)))
                && outcome.recipe().equals(recipe)
                && records.hasItsOutputs(scan.name(), outcome);
    }

    /** A second scan of one name would replace the results of the first. */
    private void refuseAnothersPlace(ScanEntry scan) {
        records.read(scan.name())
                .filter(outcome -> outcome.succeeded() && !outcome.input().isStill(scan))
                .flatMap(outcome -> Digests.fileOf(outcome.input().reference()))
                .filter(earlier -> !earlier.normalize().equals(scan.file().normalize()))
                .ifPresent(earlier -> {
                    throw new InputException(
                            "%s holds the results of %s, which those of %s would replace. Rename one, or give -o another folder.",
                            folder, earlier, scan.file());
                });
    }
}
