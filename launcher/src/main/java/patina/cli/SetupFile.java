package patina.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import patina.spi.InputException;
import patina.storage.TextFile;

/** A TOML file whose keys are the setup flags. Tables may group them; paths count from the file's folder. */
final class SetupFile {
    private static final String VERSION = "1";
    private static final List<Flag> FLAGS = Flag.of(List.of(Flag.GEOMETRY, Flag.CONDITIONING)).stream()
            .filter(flag -> flag != Flag.SETUP)
            .toList();
    private static final Set<Flag> FILE_FLAGS = Set.of(Flag.SENSOR, Flag.SOUND_SPEED, Flag.DENSITY);

    private SetupFile() {}

    static Map<Flag, String> read(Path file) throws IOException {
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
        Map<Flag, String> values = new EnumMap<>(Flag.class);
        for (List<String> path : toml.keyPathSet()) {
            String key =
                    path.get(path.size() - 1).strip().toLowerCase(Locale.ROOT).replace('_', '-');
            Object value = Objects.requireNonNull(toml.get(path));
            if (key.equals("version")) {
                if (!value.toString().equals(VERSION)) {
                    throw new InputException("%s has format version %s, which needs a newer Patina.", file, value);
                }
                continue;
            }
            Flag flag = FLAGS.stream()
                    .filter(each -> each.key().equals(key))
                    .findFirst()
                    .orElseThrow(() -> new InputException(
                            "%s has the unknown key '%s'. Choose from %s.",
                            file, key, FLAGS.stream().map(Flag::key).collect(Collectors.joining(", "))));
            if (!value.equals(false) && values.put(flag, text(flag, value, file)) != null) {
                throw new InputException("%s sets '%s' twice. Keep one.", file, key);
            }
        }
        return values;
    }

    private static String text(Flag flag, Object value, Path file) {
        if (value instanceof TomlArray array) {
            String separator = flag.argument.contains(":") ? ":" : flag == Flag.DEAD_CHANNELS ? "," : "x";
            return array.toList().stream().map(String::valueOf).collect(Collectors.joining(separator));
        }
        String text = value.toString().strip();
        if (text.isEmpty()) {
            throw new InputException("%s gives '%s' no value. Give one, or drop the line.", file, flag.key());
        }
        boolean isPath = FILE_FLAGS.contains(flag) && !Arguments.isNumber(text) && text.contains(".");
        return isPath ? file.resolveSibling(text).toString() : text;
    }
}
