package patina.scan;

import com.google.common.base.Suppliers;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.Reference;

/** A file that the user named, as {@code FILE} or {@code FILE:NAME}. Whatever goes wrong in reading it is wrong input. */
public final class InputFile implements Closeable {
    private static final int MOST_LISTED = 20;

    public final Path path;
    public final String format;
    private final Optional<String> wanted;
    private final DataFile file;
    private final Supplier<Optional<Scan>> scan = Suppliers.memoize(this::readScan);
    private boolean closed;

    private interface Reading<T> {
        T get() throws IOException;
    }

    public InputFile(String reference, Plugins plugins) {
        Reference named = Reference.of(reference);
        path = named.path();
        wanted = named.name();
        if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new InputException("There is no file %s. Check the path.", path);
        }
        DataReader reader = guarded(() -> Formats.readerFor(path, plugins));
        format = reader.name();
        file = guarded(() -> reader.open(path));
    }

    /** Takes an array for a file that holds only it. Messages call it by a name. */
    public InputFile(String name, FloatArray values) {
        path = Path.of(name);
        wanted = Optional.empty();
        format = "array";
        file = () -> List.of(new HeldArray(values));
    }

    /** Opens a field's array or file. */
    static InputFile of(Field<?> field, ScanOptions options, Plugins plugins) {
        return options.array(field)
                .map(array -> new InputFile("The array of " + field, array))
                .orElseGet(() -> new InputFile(options.file(field).orElseThrow(), plugins));
    }

    /** Returns the file of a reference. */
    public static Path pathOf(String reference) {
        return Reference.of(reference).path();
    }

    public List<StoredArray> arrays() {
        return file.arrays();
    }

    public Optional<StoredArray> find(String name) {
        return arrays().stream()
                .filter(array -> array.name().equals(name) || array.name().equals("/" + name))
                .findFirst();
    }

    /** Returns what the file says about its scan, unless the user picked another array. */
    Optional<Scan> scan() {
        return scan.get();
    }

    private Optional<Scan> readScan() {
        return guarded(file::scan)
                .filter(found ->
                        wanted.isEmpty() || pick().name().equals(found.data().name()));
    }

    /** Returns the setup and the axes that Patina recorded in one of its outputs. */
    Optional<OutputFile.Recorded> record() {
        return guarded(() -> file.provenance().map(OutputFile.Recorded::parse));
    }

    /** Returns the text of that record. */
    public Optional<String> recordText() {
        return guarded(file::provenance);
    }

    /** Returns the array that the user named, or the first with one of these names, or the only one that is no vector. */
    public StoredArray pick(String... usualNames) {
        if (wanted.isPresent()) {
            return find(wanted.get())
                    .orElseThrow(() -> new InputException(
                            "%s has no array '%s'. Choose from %s.", path, wanted.get(), list(arrays())));
        }
        Optional<StoredArray> usual =
                Stream.of(usualNames).map(this::find).flatMap(Optional::stream).findFirst();
        List<StoredArray> own =
                arrays().stream().filter(array -> !array.isAlias()).toList();
        List<StoredArray> plausible =
                own.size() == 1 ? own : own.stream().filter(InputFile::isLarge).toList();
        if (usual.isEmpty() && plausible.size() != 1) {
            throw new InputException(
                    "%s holds %d arrays that could be meant. Pick one as FILE:NAME from: %s.",
                    path, plausible.size(), list(plausible.isEmpty() ? arrays() : plausible));
        }
        return usual.orElseGet(() -> plausible.get(0));
    }

    /** Returns the array of a scan's data. k-Wave writes that under names of its own, beside other arrays of several axes. */
    StoredArray pickData() {
        return pick(Stream.concat(
                        Stream.of("data"), Stream.of("sensor_data", "p", "p/1").filter(name -> find(name)
                                .filter(InputFile::isLarge)
                                .isPresent()))
                .toArray(String[]::new));
    }

    private static boolean isLarge(StoredArray array) {
        return Arrays.stream(array.shape()).filter(size -> size > 3).count() >= 2;
    }

    /** Refuses an array that cannot be read at all, before anything is asked about its axes. */
    StoredArray readable(StoredArray array) {
        int[] one = Arrays.stream(array.shape()).map(size -> Math.min(1, size)).toArray();
        if (array.type().equals("complex") || array.type().equals("unsupported")) {
            read(array, new int[one.length], one);
        }
        return array;
    }

    /** Returns a number that the file holds under a name, to the digits that a float keeps. */
    Optional<Double> scalar(String name) {
        return find(name)
                .filter(array -> Arrays.stream(array.shape()).allMatch(size -> size == 1))
                .map(array -> Double.valueOf(Float.toString(read(array).values()[0])));
    }

    public FloatArray read(StoredArray array) {
        return read(array, new int[array.shape().length], array.shape());
    }

    synchronized FloatArray readAsItIs(StoredArray array, int[] start, int[] size) {
        return guarded(() -> array.read(start, size));
    }

    /** Runs reading that nobody may wait for, unless the file has been closed meanwhile. */
    synchronized <T> T whileOpen(Supplier<T> reading) {
        if (closed) {
            throw new CancellationException(path + " is closed.");
        }
        return reading.get();
    }

    /** Reads a block, all of whose values must be finite. */
    FloatArray read(StoredArray array, int[] start, int[] size) {
        FloatArray block = readAsItIs(array, start, size);
        for (int i = 0; i < block.values().length; i++) {
            if (!Float.isFinite(block.values()[i])) {
                int[] index = start.clone();
                for (int axis = size.length - 1, rest = i; axis >= 0; rest /= size[axis--]) {
                    index[axis] += rest % size[axis];
                }
                throw new InputException(
                        "%s holds %s at index %s of %s. Replace such values, by zero if need be.",
                        path, block.values()[i], Arrays.toString(index), array.name());
            }
        }
        return block;
    }

    private <T> T guarded(Reading<T> reading) {
        try {
            return reading.get();
        } catch (CancellationException e) {
            throw e;
        } catch (InputException e) {
            throw String.valueOf(e.getMessage()).contains(path.toString())
                    ? e
                    : new InputException("%s: %s", path, e.getMessage()).causedBy(e);
        } catch (OutOfMemoryError e) {
            throw new InputException(
                            "%s claims more than fits in memory. If it is sound, allow more with JAVA_OPTS=-Xmx8g.",
                            path)
                    .causedBy(e);
        } catch (AccessDeniedException e) {
            throw new InputException("You may not read %s. Change its permissions.", path).causedBy(e);
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw new InputException("Cannot read %s: %s. Mend the file, or export it again.", path, cause(e))
                    .causedBy(e);
        }
    }

    /** A plain IOException is a reader's own account. Any other failure is a library's, which met what it did not expect. */
    private static String cause(Throwable failure) {
        if (failure instanceof UncheckedIOException wrapped) {
            return cause(Objects.requireNonNull(wrapped.getCause()));
        }
        Optional<String> message = Optional.ofNullable(failure.getMessage())
                .flatMap(text -> text.lines().findFirst());
        return message.filter(text -> failure.getClass() == IOException.class)
                .orElse("it is damaged or cut short"
                        + message.map(text -> " (" + text + ")").orElse(""));
    }

    private static String list(List<StoredArray> arrays) {
        return arrays.isEmpty()
                ? "(none)"
                : arrays.stream()
                        .limit(MOST_LISTED)
                        .map(array -> array.name() + " (" + FloatArray.describe(array.shape()) + ")")
                        .collect(Collectors.joining(", ", "", arrays.size() > MOST_LISTED ? ", ..." : ""));
    }

    @Override
    public synchronized void close() {
        closed = true;
        guarded(() -> {
            file.close();
            return path;
        });
    }
}
