package patina.formats.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds the separator, the decimal mark, the header and the numbers in a table as people save it. */
final class TableParser {
    private static final Pattern NUMBER = Pattern.compile("(?i)[+-]?((\\d+[.,]?\\d*|[.,]\\d+)(e[+-]?\\d+)?|nan|inf)");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

    /** A length, a time or a voltage, or a dash for no unit. */
    private static final Pattern UNIT = Pattern.compile("[(\\[]?([cmun\u00b5\u03bc]?(?:[msV]|sec)|-)?[)\\]]?");

    private static final Pattern WITH_UNIT =
            Pattern.compile("(?<![\\w.])\\d+(\\.\\d+)? ?[cmun\\u03bc]?[msV](?![\\w.])");

    /** Numbers with marks for thousands, with a decimal point and with a decimal comma. */
    private static final List<Pattern> THOUSANDS = List.of(
            Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?"),
            Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d+)?"));

    private record Line(long number, List<String> cells) {
        /** A spreadsheet's error values, such as #DIV/0!, begin like comments but are cells. */
        boolean isComment() {
            return cells.get(0).startsWith("#") && !cells.get(0).matches("#[A-Z/0]+[!?]|#N/A");
        }

        boolean isData() {
            long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
            return !isComment()
                    && 2 * cells.stream().filter(TableParser::isNumber).count() > filled;
        }
    }

    private TableParser() {}

    static Table parse(String saved) throws IOException {
        String text = Normalizer.normalize(saved, Normalizer.Form.NFKC);
        // A title may hold any sign, so the last line with a digit stands for the rows.
        String last = text.lines()
                .filter(line -> !line.startsWith("#") && line.chars().anyMatch(Character::isDigit))
                .reduce((a, b) -> b)
                .orElse("")
                .strip();
        refuseUnitsInCells(last);
        char separator = separator(last);
        List<Line> lines = withoutThousands(
                lines(separator == ' ' ? text.replaceAll("(?m)^ +| +$", "").replaceAll(" +", " ") : text, separator));

        int first = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).isData())
                .findFirst()
                .orElseGet(() -> firstOfLikeRows(lines));
        if (first < 0) {
            throw new IOException("it holds no row of numbers");
        }
        List<Line> data = lines.subList(first, lines.size()).stream()
                .filter(line -> !line.isComment())
                .toList();
        int width = data.get(0).cells().size();
        for (Line line : data) {
            if (line.cells().size() != width) {
                throw new IOException(
                        "line " + line.number() + " has " + line.cells().size() + " cells, but line "
                                + data.get(0).number() + " has " + width);
            }
        }
        List<String> names = names(
                lines.subList(0, first),
                width,
                separator == ' ' ? 0 : data.get(0).number());
        // A first column without a name, in a table with names, counts the rows.
        int[] columns = IntStream.range(0, width)
                .filter(i -> !isLabels(data, i, names)
                        && (names.isEmpty() || i > 0 || !names.get(0).isEmpty()))
                .toArray();
        checkDecimalMark(data, separator);
        List<double[]> rows = new ArrayList<>();
        for (Line line : data) {
            double[] row = new double[columns.length];
            for (int i = 0; i < row.length; i++) {
                row[i] = number(line, columns[i]);
            }
            rows.add(row);
        }
        return new Table(
                names.isEmpty()
                        ? names
                        : Arrays.stream(columns).mapToObj(names::get).toList(),
                rows);
    }

    /** Drops the marks for thousands, if a number that has decimals too shows which they are. */
    private static List<Line> withoutThousands(List<Line> lines) {
        for (int i = 0; i < THOUSANDS.size(); i++) {
            Predicate<String> grouped = THOUSANDS.get(i).asMatchPredicate();
            String mark = i == 0 ? "," : ".";
            if (lines.stream()
                    .flatMap(line -> line.cells().stream())
                    .anyMatch(cell -> cell.contains(",") && cell.contains(".") && grouped.test(cell))) {
                return lines.stream()
                        .map(line -> new Line(
                                line.number(),
                                line.cells().stream()
                                        .map(cell -> grouped.test(cell) ? cell.replace(mark, "") : cell)
                                        .toList()))
                        .toList();
            }
        }
        return lines;
    }

    /** Such a column would pass for labels, and be dropped. */
    private static void refuseUnitsInCells(String lastLine) throws IOException {
        Matcher cell = WITH_UNIT.matcher(lastLine);
        if (cell.find()) {
            throw new IOException("it holds '" + cell.group()
                    + "'; give plain numbers, and their unit in the header, as in 'x (mm)'");
        }
    }

    /** Where labels are as many as numbers, the data starts at the first line that has a number and the last line's width. */
    private static int firstOfLikeRows(List<Line> lines) {
        return IntStream.range(0, lines.size() - 1)
                .filter(i -> !lines.get(i).isComment()
                        && lines.get(i).cells().size()
                                == lines.get(lines.size() - 1).cells().size()
                        && lines.get(i).cells().stream().anyMatch(TableParser::isNumber))
                .findFirst()
                .orElse(-1);
    }

    /**  A comma separates only if nothing else does. */
    private static char separator(String last) {
        if (last.matches("[^,;|\\t ]+,\\d\\S* +[^,]*,\\d.*") && !last.contains(";") && !last.contains("\t")) {
            return ' ';
        }
        return (char) "\t;|,"
                .chars()
                .filter(sign -> last.indexOf(sign) >= 0)
                .findFirst()
                .orElse(' ');
    }

    private static List<Line> lines(String text, char separator) throws IOException {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(separator != ' ')
                .setIgnoreEmptyLines(false)
                .setTrailingData(true)
                .get();
        List<Line> lines = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                List<String> cells =
                        new ArrayList<>(record.stream().map(String::strip).toList());
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                if (!cells.isEmpty()) {
                    lines.add(new Line(record.getRecordNumber(), cells));
                }
            }
        } catch (UncheckedIOException e) {
            throw new IOException("a quotation mark is not closed", e);
        }
        return lines;
    }

    /** Takes the last line above the numbers that is as wide as they are, joined to the one before if it holds units. */
    private static List<String> names(List<Line> above, int width, long firstRow) throws IOException {
        for (Line line : above.subList(Math.max(0, above.size() - 1), above.size())) {
            if (line.cells().size() == width
                    && line.cells().stream().anyMatch(TableParser::isNumber)
                    && line.cells().stream().noneMatch(String::isEmpty)) {
                throw new IOException("line " + line.number() + " mixes numbers with '"
                        + line.cells().stream()
                                .filter(cell -> !isNumber(cell))
                                .findFirst()
                                .orElse("") + "', so it may be a header or a row");
            }
            if (width > 1 && line.cells().size() > width && !line.isComment() && line.number() + 1 == firstRow) {
                throw new IOException("line " + line.number() + " names "
                        + line.cells().size() + " columns, but the rows fill " + width);
            }
        }
        List<List<String>> headers = above.stream()
                .map(line -> line.cells().stream()
                        .map(cell -> cell.replaceFirst("^#\\s*", ""))
                        .dropWhile(cell -> cell.isEmpty() && line.cells().size() > width)
                        .toList())
                .filter(cells -> cells.size() == width)
                .toList();
        if (headers.isEmpty()) {
            return List.of();
        }
        List<String> last = headers.get(headers.size() - 1);
        if (headers.size() > 1
                && last.stream().allMatch(cell -> UNIT.matcher(cell).matches())) {
            List<String> plain = headers.get(headers.size() - 2);
            return IntStream.range(0, width)
                    .mapToObj(
                            i -> plain.get(i).matches(".*[)\\]]") || last.get(i).contains("-")
                                    ? plain.get(i)
                                    : plain.get(i) + " " + last.get(i))
                    .toList();
        }
        return last;
    }

    /** Tells whether a column holds no number. One that has a name and no content has lost its values, so it is kept. */
    private static boolean isLabels(List<Line> data, int column, List<String> names) {
        List<String> cells = data.stream().map(line -> line.cells().get(column)).toList();
        boolean lost = !names.isEmpty()
                && !names.get(column).isEmpty()
                && cells.stream().allMatch(String::isEmpty);
        return !lost && cells.stream().noneMatch(TableParser::isNumber);
    }

    private static void checkDecimalMark(List<Line> data, char separator) throws IOException {
        List<String> numbers = data.stream()
                .flatMap(line -> line.cells().stream())
                .filter(TableParser::isNumber)
                .toList();
        List<String> commas =
                numbers.stream().filter(cell -> cell.contains(",")).toList();
        Optional<String> point =
                numbers.stream().filter(cell -> cell.contains(".")).findFirst();
        if (!commas.isEmpty() && point.isPresent()) {
            throw new IOException("it has both '" + commas.get(0) + "' and '" + point.get()
                    + "'; use one decimal mark, and none for thousands");
        }
        if (!commas.isEmpty()
                && separator != ';'
                && commas.stream().allMatch(cell -> GROUPED.matcher(cell).matches())) {
            throw new IOException(
                    "the comma in '" + commas.get(0) + "' may mark decimals or thousands; use a decimal point");
        }
    }

    private static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    private static double number(Line line, int column) throws IOException {
        String cell = line.cells().get(column);
        if (!isNumber(cell)) {
            throw new IOException(
                    "line " + line.number() + ", column " + (column + 1) + " holds '" + cell + "', which is no number");
        }
        boolean word = Character.isLetter(cell.charAt(cell.length() - 1));
        return Double.parseDouble(
                word
                        ? cell.replaceFirst("(?i)nan", "NaN").replaceFirst("(?i)inf", "Infinity")
                        : cell.replace(',', '.'));
    }
}
