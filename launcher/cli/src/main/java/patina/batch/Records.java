package patina.batch;

import com.google.common.collect.Maps;
import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import patina.storage.AtomicFile;

/** What a study's folder holds: a record for each scan, the results of one recipe, and a folder of those that are out of date. */
final class Records {
    static final String OUTDATED = "outdated";
    private static final String ENDING = ".json";

    private final Path folder;

    Records(Path folder) {
        this.folder = folder;
    }

    /** Returns the hidden folder in which they lie. */
    Path home() {
        return folder.resolve(".study");
    }

    /** Returns the names of the scans that have a record. */
    List<String> names() throws IOException {
        if (!Files.isDirectory(home())) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(home())) {
            return files.map(file -> home().relativize(file).toString().replace(File.separatorChar, '/'))
                    .filter(name -> name.endsWith(ENDING))
                    .map(name -> name.substring(0, name.length() - ENDING.length()))
                    .toList();
        }
    }

    /** Returns a scan's record. One that cannot be read only has the scan done again. */
    Optional<Outcome> read(String name) {
        try {
            return Optional.of(new Gson().fromJson(Files.readString(home().resolve(name + ENDING)), Outcome.class))
                    .filter(outcome ->
                            outcome.version() >= 1 && outcome.version() <= Outcome.VERSION && outcome.isWhole(name));
        } catch (IOException | RuntimeException missingOrDamaged) {
            return Optional.empty();
        }
    }

    /** Stores a record. What its outputs replace is no longer kept among the outdated. */
    void write(String name, Outcome outcome) throws IOException {
        AtomicFile.write(home().resolve(name + ENDING), Worker.line(outcome).getBytes(StandardCharsets.US_ASCII));
        for (String output : outcome.outputs().keySet()) {
            Files.deleteIfExists(folder.resolve(OUTDATED).resolve(output));
        }
    }

    /** Returns the file of a scan's rows in the regions' table. */
    Path table(String name) {
        return home().resolve(name + ".csv");
    }

    boolean hasItsOutputs(String name, Outcome outcome) {
        long rows = outcome.analysis().tableBytes();
        return (rows == 0 || table(name).toFile().length() == rows)
                && outcome.outputs().entrySet().stream()
                        .allMatch(output ->
                                folder.resolve(output.getKey()).toFile().length() == output.getValue());
    }

    /** Returns a scan's record if its images are there, and are of a recipe and of the scan as it is now. */
    Optional<Outcome> withImages(ScanEntry scan, String recipe) {
        String images = ScanEntry.outputsOf(scan.name()).get(0);
        return read(scan.name())
                .filter(outcome -> outcome.recipe().equals(recipe)
                        && outcome.outputs().getOrDefault(images, -1L)
                                == folder.resolve(images).toFile().length()
                        && outcome.input().isStill(scan));
    }

    /** Moves a scan's results out of the way of newer ones, but for images that still hold. */
    void setAside(ScanEntry scan, String recipe) throws IOException {
        for (String output : ScanEntry.outputsOf(scan.name()).stream()
                .skip(withImages(scan, recipe).isPresent() ? 1 : 0)
                .toList()) {
            setAside(output);
        }
    }

    void setAside(String output) throws IOException {
        if (Files.isRegularFile(folder.resolve(output))) {
            Path aside = folder.resolve(OUTDATED).resolve(output);
            Files.createDirectories(Objects.requireNonNull(aside.getParent()));
            Files.move(folder.resolve(output), aside, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Undoes {@link #setAside} for results that hold again, as they do after a call with a wrong flag. */
    void bringBack(ScanEntry scan, String recipe, String analysis) throws IOException {
        Map<String, Long> sizes = read(scan.name())
                .filter(outcome -> outcome.recipe().equals(recipe)
                        && !outdated(scan.name()).isEmpty()
                        && outcome.input().isStill(scan))
                .map(outcome -> outcome.analysis().digest().equals(analysis)
                        ? outcome.outputs()
                        : Maps.filterKeys(
                                outcome.outputs(),
                                ScanEntry.outputsOf(scan.name()).get(0)::equals))
                .orElse(Map.of());
        for (Map.Entry<String, Long> output : sizes.entrySet()) {
            Path aside = folder.resolve(OUTDATED).resolve(output.getKey());
            if (aside.toFile().length() == output.getValue() && !Files.exists(folder.resolve(output.getKey()))) {
                try {
                    Files.move(aside, folder.resolve(output.getKey()));
                } catch (NoSuchFileException | FileAlreadyExistsException done) {
                    // Another part of the study has just moved it.
                }
            }
        }
    }

    /** Returns a scan's results that were set aside, as paths from the study's folder. */
    List<String> outdated(String name) {
        return ScanEntry.outputsOf(name).stream()
                .map(output -> OUTDATED + "/" + output)
                .filter(path -> Files.exists(folder.resolve(path)))
                .toList();
    }
}
