package patina.viewer;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import patina.embed.FileSummary;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.StackAxis;

/** The file that a tab reads, under what the command line and the setup form say about it. */
final class OpenScan implements AutoCloseable {
    final int index;

    private final Launch launch;
    private @Nullable Opened opened;
    private String problem = "";
    private boolean mayBePlane;

    /**
     * The file at one position, with its setup.
     *
     * @param form the values of the setup form, as it was typed
     * @param options all that was said, with what was found or chosen by default written in, so that a slider changes one thing
     */
    record Opened(
            ScanFile file, Place place, List<Setting> form, ScanOptions options, Setup setup, List<String> notes) {}

    /**
     * One position of one scan.
     *
     * @param positions all the positions of the scan's stage in mm, or an empty list
     */
    record Place(int index, int position, List<Double> positions, int frames, Quantities quantities) {
        /** Returns this position alone in mm, or an empty list if the scan has no others. */
        List<Double> millimetres() {
            return positions.size() > 1 ? List.of(positions.get(position)) : List.of();
        }

        /** Returns the options that choose it. */
        ScanOptions options() {
            return positions.size() > 1 ? ScanOptions.none().with(Field.POSITION, position) : ScanOptions.none();
        }
    }

    /** Refuses an only file that cannot be read at all. One that lacks values, or may be a plane, waits for the form. */
    OpenScan(Launch launch, int index) {
        this.launch = launch;
        this.index = index;
        try {
            FileSummary summary = inspect(List.of());
            mayBePlane = summary.mayBePlane();
            problem = summary.stillNeeded()
                    .map(needed -> "This file does not say enough. " + SetupForm.inWords(needed))
                    .orElse(mayBePlane ? "Is this array one scan of a plane, or frames of a line?" : "");
            if (problem.isEmpty()) {
                open(List.of(), 0, next -> {});
            }
        } catch (InputException unreadable) {
            if (launch.shelf().scans().size() == 1) {
                throw unreadable;
            }
            problem = Reply.message(unreadable);
        }
    }

    private OpenScan(OpenScan other) {
        launch = other.launch;
        index = other.index;
        problem = other.problem();
        mayBePlane = other.mayBePlane();
        other.opened().ifPresent(this::openLike);
    }

    /** Returns the same scan in a file of its own, without searching the data again. */
    OpenScan copy() {
        return new OpenScan(this);
    }

    /** Says what the file would be under some values of the form. */
    FileSummary inspect(List<Setting> form) {
        return launch.patina()
                .inspect(launch.reachable(index), SetupForm.options(form).over(launch.options()));
    }

    /**
     * Opens the file anew at a position, with the form's values. If that fails, it stays as it was.
     *
     * @param check may refuse the result
     */
    void open(List<Setting> form, int position, Consumer<Opened> check) {
        ScanOptions options = SetupForm.options(form).over(launch.options());
        Notes notes = new Notes(Monitor.NONE);
        ScanFile file = launch.patina()
                .scan(launch.reachable(index), position > 0 ? options.with(Field.POSITION, position) : options, notes);
        try (ScanReconstructor direct = file.reconstructor(Result.DIRECT)) {
            Quantities quantities = new Quantities(
                    launch.patina(),
                    launch.shelf().spectra(),
                    file.wavelengths(),
                    axis(file.axes(), StackAxis.WAVELENGTH));
            Place place = new Place(index, position, file.positions(), file.frames(), quantities);
            Opened next = new Opened(
                    file, place, form, place.options().over(direct.settledOptions()), direct.setup(), notes.said());
            check.accept(next);
            replace(next);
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
        ScanFile file = launch.patina().scan(launch.reachable(index), was.options, Monitor.NONE);
        replace(new Opened(file, was.place, was.form, was.options, was.setup, was.notes));
    }

    private synchronized void replace(Opened next) {
        close();
        opened = next;
        problem = "";
        mayBePlane = false;
    }

    /** Returns the wavelengths in nm, or the frames' times in seconds, or an empty list. */
    static List<Double> axis(List<StackAxis> axes, String name) {
        return axes.stream()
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

    /** Tells whether it waits to be told whether the array is a plane's. */
    synchronized boolean mayBePlane() {
        return mayBePlane;
    }

    @Override
    public synchronized void close() {
        opened().ifPresent(scan -> scan.file().close());
    }
}
