package patina.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.storage.Reference;

/**
 * What is said about a scan. Every {@link Field} is optional, and holds a value, a file or "automatic". It is immutable.
 *
 * <pre>{@code
 * ScanOptions.read(Path.of("probe.toml")).with(Field.PIXEL, 1e-4).withAuto(Field.SOUND_SPEED)
 * }</pre>
 */
public final class ScanOptions {
    /** The key that gives {@link Field#DT} as its reciprocal, in Hz. */
    public static final String SAMPLING_RATE = "sampling-rate";

    private static final ScanOptions NONE = new ScanOptions(Map.of());

    private final Map<Field<?>, Given> given;

    private sealed interface Given {}

    private record Value<T>(T value) implements Given {}

    private record InFile(String reference) implements Given {}

    private record InMemory(FloatArray array) implements Given {}

    private record Automatic() implements Given {}

    private ScanOptions(Map<Field<?>, Given> given) {
        this.given = given;
    }

    /** Returns options that say nothing. */
    public static ScanOptions none() {
        return NONE;
    }

    /** Reads a setup file, which is TOML with the fields' names as keys. */
    public static ScanOptions read(Path setupFile) throws IOException {
        return SetupFile.read(setupFile);
    }

    /** Reads fields by their names, with values as flags have them. Of two for one field, the later holds. */
    public static ScanOptions parse(List<Setting> settings) {
        if (settings.stream().map(Setting::key).toList().containsAll(List.of(Field.DT.name(), SAMPLING_RATE))) {
            throw new InputException("--dt and --sampling-rate say the same thing; give one of them.");
        }
        ScanOptions options = NONE;
        for (Setting setting : settings) {
            options = setting.key().equals(SAMPLING_RATE)
                    ? options.with(Field.DT, 1 / Syntax.number(setting.value()).orElseThrow(() -> noNumber(setting)))
                    : options.withText(named(setting.key()), setting.value());
        }
        return options;
    }

    /** Returns these options with a value for a field. */
    public <T> ScanOptions with(Field<T> field, T value) {
        return put(field, new Value<>(value));
    }

    /** Returns these options with a field's value in a file, named as {@code FILE} or {@code FILE:NAME}. */
    public ScanOptions withFile(Field<?> field, String reference) {
        if (!field.takesFile()) {
            throw new InputException("%s takes no file; give %s.", field, field.syntax());
        }
        return put(field, new InFile(reference));
    }

    /** Returns these options with an array in place of a field's file. */
    public ScanOptions withArray(Field<?> field, FloatArray array) {
        return withFile(field, "").put(field, new InMemory(array.copy()));
    }

    /** Returns these options with a field's value left to be found in the data. */
    public ScanOptions withAuto(Field<?> field) {
        if (!field.takesAuto()) {
            throw new InputException("%s cannot be found in the data; give %s.", field, field.syntax());
        }
        return put(field, new Automatic());
    }

    /** Returns these options with a value for a field, unless they say something about it already. */
    public <T> ScanOptions withDefault(Field<T> field, T value) {
        return has(field) ? this : with(field, value);
    }

    /** Returns these options, with the others' word wherever these are silent. A pitch speaks for both axes. */
    public ScanOptions over(ScanOptions others) {
        Map<Field<?>, Given> merged = new HashMap<>(others.given);
        if (has(Field.PITCH)) {
            merged.remove(Field.PITCH_X);
        }
        merged.putAll(given);
        return new ScanOptions(merged);
    }

    /** Tells whether they say anything about a field. */
    public boolean has(Field<?> field) {
        return given.containsKey(field);
    }

    /** Returns a field's value, unless it is absent, in a file or automatic. */
    @SuppressWarnings("unchecked") // Only with() stores values, and it ties their type to the field's.
    public <T> Optional<T> get(Field<T> field) {
        return given.get(field) instanceof Value<?> value ? Optional.of((T) value.value()) : Optional.empty();
    }

    /** Returns the file that holds a field's value. */
    public Optional<String> file(Field<?> field) {
        return given.get(field) instanceof InFile file ? Optional.of(file.reference()) : Optional.empty();
    }

    /** Returns the array that stands for a field's file. Do not change it. */
    public Optional<FloatArray> array(Field<?> field) {
        return given.get(field) instanceof InMemory held ? Optional.of(held.array()) : Optional.empty();
    }

    /** Tells whether a field's value is in a file or an array. */
    public boolean isTable(Field<?> field) {
        return file(field).isPresent() || array(field).isPresent();
    }

    /** Returns every file that they name. */
    public List<String> files() {
        return Field.ALL.stream().flatMap(field -> file(field).stream()).toList();
    }

    /** Tells whether a field's value is left to be found in the data. */
    public boolean isAuto(Field<?> field) {
        return given.get(field) instanceof Automatic;
    }

    /** Returns these options without a word about a field. */
    public ScanOptions without(Field<?> field) {
        Map<Field<?>, Given> rest = new HashMap<>(given);
        rest.remove(field);
        return new ScanOptions(rest);
    }

    /** Returns what they say as {@link #parse} takes it, in the order of {@link Field#ALL}, with absolute paths. */
    public List<Setting> settings() {
        return Field.ALL.stream()
                .filter(this::has)
                .map(field -> new Setting(field.name(), text(field)))
                .filter(setting -> !setting.value().isEmpty())
                .toList();
    }

    /** Returns the text of a setup file that says the same. It leaves out the choice of frames and wavelengths. */
    public String toSetupFile() {
        return SetupFile.write(settings());
    }

    /** Returns the texts of a setup file of some name and of the tables beside it, which hold its arrays and a measured response, by their names. */
    public Map<String, String> toSetupFiles(String name) {
        return SetupTables.of(this, name);
    }

    private <T> String text(Field<T> field) {
        if (array(field).isPresent()) {
            throw new InputException("An array for %s has no text. Give it as a file.", field);
        }
        return get(field)
                .map(field::format)
                .or(() -> file(field)
                        .map(reference -> Reference.of(reference).absolute().toString()))
                .orElse("auto");
    }

    private <T> ScanOptions withText(Field<T> field, String text) {
        if (field.takesAuto() && text.strip().equalsIgnoreCase("auto")) {
            return withAuto(field);
        }
        Optional<List<Double>> pitches = Syntax.pitches(text).filter(two -> field == Field.PITCH);
        if (pitches.isPresent()) {
            return with(Field.PITCH, pitches.get().get(0))
                    .with(Field.PITCH_X, pitches.get().get(1));
        }
        Optional<T> value = field.parse(text);
        if (value.isPresent()) {
            return with(field, value.get());
        } else if (field.takesFile()) {
            return withFile(field, text);
        } else if (field == Field.AXES) {
            throw new InputException(
                    "'%s' is no value for --axes. Name each axis frame, wavelength, time or detector; a plane has x and y.",
                    text);
        } else if (field.syntax().matches("M|S|DEG")) {
            throw noNumber(new Setting(field.name(), text));
        }
        throw new InputException("'%s' is no value for %s; write %s %s.", text, field, field, field.syntax());
    }

    private static InputException noNumber(Setting setting) {
        return new InputException(
                "'%s' is no number for --%s; write it in SI units, with a decimal point and no unit, such as 1.5e-4.",
                setting.value(), setting.key());
    }

    private static Field<?> named(String name) {
        return Field.ALL.stream()
                .filter(field -> field.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no field '%s'. Choose from %s.", name, Field.ALL));
    }

    private ScanOptions put(Field<?> field, Given value) {
        Map<Field<?>, Given> all = new HashMap<>(given);
        all.put(field, value);
        return new ScanOptions(all);
    }
}
