package patina.batch;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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

    /**
     * Refuses scans whose outputs would overwrite each other, or lie among the scans.
     *
     * @param recipe the digest of all that decides an output, beside its scan
     */
    public Study(Path folder, List<ScanEntry> scans, String recipe) throws IOException {
        this.folder = folder.toAbsolutePath();
        this.scans = scans;
        this.recipe = recipe;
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
            Path home = Objects.requireNonNull(scan.file().getParent());
            if (Files.exists(folder) && Files.exists(home) && Files.isSameFile(home, folder)) {
                throw new InputException(
                        "%s holds scans, which outputs must not replace or join. Give -o another folder.", folder);
            }
        }
        AtomicFile.check(records().resolve("lock"));
    }

    /** Returns the hidden folder of its records. */
    public Path records() {
        return folder.resolve(".study");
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
            Supervisor.run(pending, worker, workers, recipe, this::record, monitor);
        }
    }

    /** Removes the partial files that a killed process leaves. */
    private static void removeLeftovers(Path place) throws IOException {
        try (Stream<Path> files = Files.list(place)) {
            files.filter(file -> file.getFileName().toString().matches("\\.[0-9a-f-]{36}\\.part"))
                    .forEach(file -> file.toFile().delete());
        }
    }

    /** Writes the table and the report, and returns a line for each scan that is not done. */
    public List<String> report() throws IOException {
        StudyReport report = new StudyReport(folder.getFileName().toString());
        scans.forEach(scan -> report.add(scan, outcome(scan)));
        for (Map.Entry<String, byte[]> file : report.files().entrySet()) {
            AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
        }
        return report.failures();
    }

    /** Returns a line for each of some scans that is not done. */
    public List<String> failures(List<ScanEntry> some) {
        StudyReport report = new StudyReport("");
        some.forEach(scan -> report.add(scan, outcome(scan)));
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

    private void record(ScanEntry scan, Outcome outcome) throws IOException {
        AtomicFile.write(recordOf(scan), Worker.line(outcome).getBytes(StandardCharsets.US_ASCII));
    }

    /** Returns what became of a scan, if that still holds. A record that cannot be read only has the scan done again. */
    private Optional<Outcome> outcome(ScanEntry scan) {
        try {
            Outcome outcome = new Gson().fromJson(Files.readString(recordOf(scan)), Outcome.class);
            boolean holds = outcome.version() == Outcome.VERSION
                    && outcome.recipe().equals(recipe)
                    && outcome.input().isStill(scan)
                    && outcome.outputs().entrySet().stream()
                            .allMatch(output ->
                                    folder.resolve(output.getKey()).toFile().length() == output.getValue());
            return holds ? Optional.of(outcome) : Optional.empty();
        } catch (IOException | RuntimeException missingOrDamaged) {
            return Optional.empty();
        }
    }

    private Path recordOf(ScanEntry scan) {
        return records().resolve(scan.name() + ".json");
    }
}
