package patina.options;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.storage.Reference;
import patina.storage.TextFile;

/** A TOML file whose keys are the fields' names. Tables may group them; paths count from the file's folder. */
final class SetupFile {
    /** Each version has more keys and values than the last, and reads the same. */
    private static final List<String> VERSIONS = List.of("1", "2", "3", "4");

    private static final List<String> KEYS = Stream.concat(
                    Field.ALL.stream()
                            .filter(field -> field != Field.FRAMES && field != Field.WAVELENGTHS)
                            .map(Field::name),
                    Stream.of(ScanOptions.SAMPLING_RATE))
            .toList();

    /** The key of the digests of the tables that were saved with the file. */
    static final String DIGEST = "table-digests";

    private SetupFile() {}

    /** Returns a word for each of some tables' texts. */
    static String digest(Collection<String> tables) {
        return tables.stream()
                .map(text -> "#"
                        + Hashing.sha256()
                                .hashString(text, StandardCharsets.UTF_8)
                                .toString()
                                .substring(0, 12))
                .collect(Collectors.joining(" "));
    }

    /** Tables that a later save has replaced, in whole or in part, are of another scan. */
    private static void checkTables(ScanOptions options, Path file, String digests) throws IOException {
        for (Field<?> field : Field.ALL) {
            Optional<Path> table = options.file(field)
                    .filter(reference -> reference.endsWith("." + field.name() + ".csv"))
                    .map(reference -> Reference.of(reference).path())
                    .filter(Files::isRegularFile);
            if (table.isPresent() && !digests.contains(digest(List.of(TextFile.read(table.get()))))) {
                throw new InputException(
                        "%s is not the table that was saved with %s. Save the setup again; or, if you changed the table yourself, delete the line '%s'.",
                        table.get(), file, DIGEST);
            }
        }
    }

    static ScanOptions read(Path file) throws IOException {
        try {
            return parse(file);
        } catch (StackOverflowError deep) {
            // The library's parser calls itself for each level, and has no limit of its own.
            throw new InputException(
                            "%s is nested too deeply to be a setup file. Write lines such as pitch = 3e-4.", file)
                    .causedBy(deep);
        }
    }

    private static ScanOptions parse(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InputException("There is no setup file %s. Check the path.", file);
        }
        // A comma in a bare number is never valid TOML, so it is a decimal point, unless it may mark thousands.
        TomlParseResult toml = Toml.parse(TextFile.read(file)
                .replaceAll("(?m)^([^#=\\n]+=[ \\t]*[+-]?)(?![1-9]\\d{0,2},\\d{3}\\b)(\\d+),(\\d+)", "$1$2.$3"));
        if (toml.hasErrors()) {
            throw new InputException(
                    "%s is not valid TOML: %s. Write lines such as pitch = 3e-4, with text in quotes and no thousands marks.",
                    file, toml.errors().get(0));
        }
        Optional<String> digests = Optional.empty();
        Map<String, Setting> values = new LinkedHashMap<>();
        for (List<String> path : toml.keyPathSet()) {
            String key =
                    path.get(path.size() - 1).strip().toLowerCase(Locale.ROOT).replace('_', '-');
            Object value = Objects.requireNonNull(toml.get(path));
            if (key.equals("version")) {
                if (!VERSIONS.contains(value.toString())) {
                    throw new InputException("%s has format version %s, which needs a newer Patina.", file, value);
                }
                continue;
            }
            if (key.equals(DIGEST)) {
                digests = Optional.of(value.toString());
                continue;
            }
            if (!KEYS.contains(key)) {
                throw new InputException(
                        "%s has the unknown key '%s'. Choose from %s.", file, key, String.join(", ", KEYS));
            }
            if (!value.equals(false) && values.put(key, new Setting(key, text(key, value, file))) != null) {
                throw new InputException("%s sets '%s' twice. Keep one.", file, key);
            }
        }
        ScanOptions options = ScanOptions.parse(List.copyOf(values.values()));
        for (Field<?> field : Field.ALL) {
            Optional<String> named = options.file(field).filter(reference -> reference.contains("."));
            if (named.isPresent()) {
                options = options.withFile(
                        field, Reference.beside(file, named.get()).toString());
            }
        }
        if (digests.isPresent()) {
            checkTables(options, file, digests.get());
        }
        return options;
    }

    static String write(List<Setting> settings) {
        return settings.stream()
                .filter(setting -> KEYS.contains(setting.key()) || setting.key().equals(DIGEST))
                .map(setting -> setting.key() + " = "
                        + (setting.value().matches("-?(0|[1-9]\\d*)(\\.\\d+)?(e-?\\d+)?|true|false")
                                ? setting.value()
                                : '"' + Toml.tomlEscape(setting.value()).toString() + '"'))
                .collect(Collectors.joining("\n", "version = " + VERSIONS.get(VERSIONS.size() - 1) + "\n", "\n"));
    }

    private static String text(String key, Object value, Path file) {
        if (value instanceof TomlArray array) {
            String separator =
                    switch (key) {
                        case "size", "detectors" -> "x";
                        case "dead-channels", "centre", "axes", "pitch" -> ",";
                        default -> ":";
                    };
            return array.toList().stream().map(String::valueOf).collect(Collectors.joining(separator));
        }
        String text = value.toString().strip();
        if (text.isEmpty()) {
            throw new InputException("%s gives '%s' no value. Give one, or drop the line.", file, key);
        }
        return text;
    }
}
