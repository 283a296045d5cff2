package patina.scan;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.io.StoredArray;

/** Reads detector positions from a table with a row for each: x, y and perhaps z, in metres unless the header says. */
final class PositionsFile {
    private static final Pattern HEADER = Pattern.compile(
            "(?:pos(?:ition)?[\\s_.]*)?([xyz])(?:[\\s_]*pos(?:ition)?)?(?:[\\s_]*(?:in\\s+|[(\\[/])?\\s*([^\\s()\\[\\]]+?)\\s*[)\\]]?)?");
    private static final Map<String, Double> UNITS =
            Map.of("m", 1.0, "cm", 1e-2, "mm", 1e-3, "um", 1e-6, "\u00b5m", 1e-6, "\u03bcm", 1e-6);

    private record Column(int index, double unit) {}

    private PositionsFile() {}

    /** The positions, and whether the table has all three coordinates. */
    record Table(Path file, List<Position> positions, boolean spatial) {}

    static Table read(ScanOptions options, Plugins plugins) {
        options.file(Field.SENSOR)
                .filter(reference -> !Files.exists(InputFile.pathOf(reference)))
                .ifPresent(reference -> {
                    throw new InputException(
                            "'%s' is no sensor; give line, plane, ring, or a file of positions that exists.",
                            reference);
                });
        try (InputFile file = InputFile.of(Field.SENSOR, options, plugins)) {
            StoredArray array = file.pick("positions", "GEOMETRY");
            FloatArray table = file.read(array);
            List<String> names = array.columnNames();
            if (names.isEmpty() && table.rank() == 2 && table.size(1) > 3 && table.size(0) <= 3) {
                table = table.transpose();
            }
            if (table.rank() != 2 || table.size(1) < 2 || (names.isEmpty() && table.size(1) > 3)) {
                throw new InputException(
                        "%s is %s. Give a row for each detector, with the columns x, y and perhaps z.",
                        file.path, table);
            }
            Map<String, Column> columns = names.isEmpty() ? unnamed(table.size(1)) : named(names, file.path);
            return new Table(file.path, positions(table, columns), columns.size() == 3);
        }
    }

    private static Map<String, Column> unnamed(int width) {
        return IntStream.range(0, width)
                .boxed()
                .collect(Collectors.toMap(i -> "xyz".substring(i, i + 1), i -> new Column(i, 1)));
    }

    private static Map<String, Column> named(List<String> names, Path file) {
        Map<String, Column> columns = new HashMap<>();
        for (int i = 0; i < names.size(); i++) {
            Matcher header = HEADER.matcher(names.get(i).strip().toLowerCase(Locale.ROOT));
            if (header.matches()) {
                Double unit = UNITS.get(Objects.requireNonNullElse(header.group(2), "m"));
                if (unit == null || columns.put(header.group(1), new Column(i, unit)) != null) {
                    throw new InputException(
                            "The column '%s' of %s is there twice, or has an unknown unit. Use m, cm, mm or um.",
                            names.get(i), file);
                }
            }
        }
        if (!columns.containsKey("x") || columns.size() < 2) {
            throw new InputException(
                    "%s has the columns %s. Name them x, y and perhaps z, such as 'x (mm)'.", file, names);
        }
        return columns;
    }

    private static List<Position> positions(FloatArray table, Map<String, Column> columns) {
        return IntStream.range(0, table.size(0))
                .mapToObj(row -> {
                    ToDoubleFunction<String> value = name -> Optional.ofNullable(columns.get(name))
                            .map(column -> Double.parseDouble(
                                            Float.toString(table.values()[row * table.size(1) + column.index()]))
                                    * column.unit())
                            .orElse(0.0);
                    return new Position(value.applyAsDouble("x"), value.applyAsDouble("y"), value.applyAsDouble("z"));
                })
                .toList();
    }
}
