package patina.embed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import patina.host.Plugins;
import patina.options.ScanOptions;
import patina.scan.ArrayAxes;
import patina.scan.InputFile;
import patina.scan.Measurement;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.io.StackAxis;

/** What a file holds, and how it would be reconstructed. */
public final class FileSummary {
    private final String format;
    private final List<StoredEntry> arrays;
    private final Optional<Measurement> measurement;
    private final Optional<String> stillNeeded;
    private final List<String> notes = new ArrayList<>();

    /**
     * One numeric array of the file.
     *
     * @param name the name that picks it in {@code FILE:NAME}
     * @param shape the sizes of its axes
     * @param type the stored type, such as {@code int16}
     */
    public record StoredEntry(String name, List<Integer> shape, String type) {}

    private FileSummary(InputFile file, Optional<Measurement> measurement, Optional<String> stillNeeded) {
        format = file.format;
        arrays = file.arrays().stream()
                .map(array -> new StoredEntry(
                        array.name(), Arrays.stream(array.shape()).boxed().toList(), array.type()))
                .toList();
        this.measurement = measurement;
        this.stillNeeded = stillNeeded;
    }

    static FileSummary of(Plugins plugins, String reference, ScanOptions options) {
        try (InputFile file = new InputFile(reference, plugins)) {
            try {
                List<String> said = new ArrayList<>();
                FileSummary summary = new FileSummary(
                        file, Optional.of(new Measurement(file, options, plugins, said::add)), Optional.empty());
                summary.notes.addAll(said);
                return summary;
            } catch (InputException open) {
                return new FileSummary(file, Optional.empty(), Optional.ofNullable(open.getMessage()));
            }
        }
    }

    /** Returns the name of the file's format. */
    public String format() {
        return format;
    }

    /** Returns its numeric arrays. */
    public List<StoredEntry> arrays() {
        return arrays;
    }

    /** Returns what keeps the file from being opened as a scan with these options, if anything does. */
    public Optional<String> stillNeeded() {
        return stillNeeded;
    }

    /** Returns the reasons to doubt this reading of the file. */
    public List<String> warnings() {
        return notes.stream().filter(Monitor::isWarning).toList();
    }

    /** Tells whether a bare array is taken for frames of a line, though its values look like one scan of a plane. */
    public boolean mayBePlane() {
        return notes.stream().anyMatch(note -> note.endsWith(ArrayAxes.MAY_BE_PLANE));
    }

    /** Returns which array is the data and what its axes are, in words. */
    public Optional<String> data() {
        return measurement.map(Measurement::describe);
    }

    /** Returns the setup, before anything is found in the data. */
    public Optional<Setup> setup() {
        return measurement.map(Measurement::setup);
    }

    /** Returns the frames' times and wavelengths, as far as the file gives them. */
    public List<StackAxis> axes() {
        return measurement.map(Measurement::stackAxes).orElse(List.of());
    }

    /** Returns what the file says that is applied. */
    public List<String> applied() {
        return measurement.map(each -> each.metadata().applied()).orElse(List.of());
    }

    /** Returns what it says that could change the image and is not applied. */
    public List<String> notApplied() {
        return measurement.map(each -> each.metadata().notApplied()).orElse(List.of());
    }
}
