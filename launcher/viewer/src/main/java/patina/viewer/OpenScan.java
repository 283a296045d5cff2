package patina.viewer;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import patina.embed.Patina;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.embed.Viewer;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.StackAxis;
import patina.storage.Links;

/** The one file that the viewer reads, under what the command line and the page say about it. */
final class OpenScan implements AutoCloseable {
    final String reference;
    final Viewer.Shelf shelf;
    final int index;

    private final Patina patina;
    private final ScanOptions given;
    private @Nullable Opened opened;
    private String problem = "";

    /**
     * The file with its setup.
     *
     * @param options all that was said, with what was found or chosen by default written in, so that a slider changes one thing
     */
    record Opened(ScanFile file, ScanOptions options, Setup setup, List<String> notes, Quantities quantities) {
        /** Returns the wavelengths in nm, or the frames' times in seconds, or an empty list. */
        List<Double> axis(String name) {
            return OpenScan.axis(file, name);
        }
    }

    /** Refuses an only file that cannot be read at all. One that only lacks values waits for them. */
    OpenScan(Patina patina, Viewer.Shelf shelf, int index, ScanOptions given) {
        this.patina = patina;
        this.shelf = shelf;
        this.index = index;
        this.given = given;
        reference = shelf.scans().get(index).reference();
        try {
            patina.inspect(reachable(), given)
                    .stillNeeded()
                    .ifPresentOrElse(
                            needed -> problem = "This file does not say enough. " + needed, () -> open(List.of()));
        } catch (InputException unreadable) {
            if (shelf.scans().size() == 1) {
                throw unreadable;
            }
            problem = Reply.message(unreadable);
        }
    }

    /** Returns another scan of the shelf. */
    OpenScan at(int other) {
        return new OpenScan(patina, shelf, other, given);
    }

    /** Returns the scan's reference, unless a link has come to lead out of the folder. */
    String reachable() {
        if (shelf.within()
                .filter(folder -> !Links.stayWithin(folder, Path.of(reference)))
                .isPresent()) {
            throw new Guard.Refusal(403, "This scan is gone, or a link leads out of the folder.");
        }
        return reference;
    }

    private OpenScan(OpenScan other) {
        patina = other.patina;
        reference = other.reference;
        shelf = other.shelf;
        index = other.index;
        given = other.given;
        problem = other.problem();
        other.opened().ifPresent(this::openLike);
    }

    /** Returns the same scan in a file of its own, without searching the data again. */
    OpenScan copy() {
        return new OpenScan(this);
    }

    /** Reads the page's values. They may name no file, and choose no frames, since the page counts those itself. */
    static ScanOptions fromPage(List<Setting> fields) {
        ScanOptions options = ScanOptions.parse(fields);
        if (!options.files().isEmpty()) {
            throw new Guard.Refusal(
                    403,
                    "'" + options.files().get(0)
                            + "' is no value here, and the page may not name files. Give files on the command line.");
        }
        return options.without(Field.FRAMES).without(Field.WAVELENGTHS);
    }

    /** Opens the file anew with more values. If that fails, it stays as it was. */
    void open(List<Setting> fields) {
        ScanOptions options = fromPage(fields).over(given);
        Notes notes = new Notes();
        ScanFile file = patina.scan(reachable(), options, notes);
        try (ScanReconstructor direct = file.reconstructor(Result.DIRECT)) {
            Setup setup = direct.setup();
            ScanOptions fixed = direct.settledOptions();
            replace(new Opened(
                    file,
                    fixed,
                    setup,
                    notes.said(),
                    new Quantities(patina, shelf.spectra(), file.wavelengths(), axis(file, StackAxis.WAVELENGTH))));
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Opens the file again as it was, since an interrupt closes what a thread is reading. */
    void reopen() {
        opened().ifPresent(this::openLike);
    }

    private void openLike(Opened was) {
        replace(new Opened(
                patina.scan(reachable(), was.options, Monitor.NONE),
                was.options,
                was.setup,
                was.notes,
                was.quantities));
    }

    private synchronized void replace(Opened next) {
        close();
        opened = next;
        problem = "";
    }

    private static List<Double> axis(ScanFile file, String name) {
        return file.axes().stream()
                .filter(axis -> axis.name().equals(name))
                .flatMap(axis -> axis.values().stream())
                .toList();
    }

    synchronized Optional<Opened> opened() {
        return Optional.ofNullable(opened);
    }

    synchronized Opened required() {
        return opened().orElseThrow(() -> new InputException("%s", problem));
    }

    /** Returns what keeps the file from being a scan, or an empty text. */
    synchronized String problem() {
        return problem;
    }

    @Override
    public synchronized void close() {
        opened().ifPresent(scan -> scan.file().close());
    }
}
