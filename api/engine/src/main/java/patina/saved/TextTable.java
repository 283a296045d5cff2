package patina.saved;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table for the terminal, a spreadsheet or a page. Its cells stay text in all three.
 *
 * @param header the columns' names
 * @param rows the cells
 */
public record TextTable(List<String> header, List<List<String>> rows) {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern SEPARATOR = Pattern.compile("[\",;\\t\\r\\n]");

    /** Returns it in columns, for a terminal. */
    public String aligned() {
        int[] widths = IntStream.range(0, header.size())
                .map(i -> lines().mapToInt(row -> row.get(i).length()).max().orElseThrow())
                .toArray();
        return lines().map(row -> IntStream.range(0, widths.length)
                        .mapToObj(i -> printable(row.get(i))
                                + " ".repeat(widths[i] - row.get(i).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    /** Returns it as CSV. */
    public String csv() {
        return lines().map(row -> csvLine(row) + "\n").collect(Collectors.joining());
    }

    /** Returns one row as CSV, without the end of its line. */
    public static String csvLine(List<String> cells) {
        return cells.stream().map(TextTable::csvCell).collect(Collectors.joining(","));
    }

    /** Returns it as an HTML table. */
    public String html() {
        return rows.stream()
                .map(row -> htmlRow("td", row))
                .collect(Collectors.joining("", "<table>\n" + htmlRow("th", header), "</table>\n"));
    }

    /** Writes a number with so many decimals. */
    public static String number(int decimals, double value) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    /** Replaces the control characters with which a name could steer a terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    /** Returns text as HTML. */
    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private Stream<List<String>> lines() {
        return Stream.concat(Stream.of(header), rows.stream());
    }

    private static String htmlRow(String tag, List<String> cells) {
        return cells.stream()
                .map(cell -> "<" + tag + ">" + escape(cell) + "</" + tag + ">")
                .collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }

    /** An apostrophe keeps a spreadsheet from taking text for a formula. */
    private static String csvCell(String cell) {
        String text = FORMULA.matcher(cell).lookingAt() && !NUMBER.matcher(cell).matches() ? "'" + cell : cell;
        return SEPARATOR.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
