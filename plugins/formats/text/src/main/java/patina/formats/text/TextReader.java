package patina.formats.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.TextFile;

/** CSV and TSV. A column headed "time" gives the time step and time zero, and is no detector. */
@Component(service = DataReader.class)
public final class TextReader implements DataReader {
    private static final Pattern TIME =
            Pattern.compile("(?i)(times?|t)(?:[\\s_,]*(?:in\\s+)?[(\\[/]?\\s*([^\\s()\\[\\]]+)\\s*[)\\]]?)?");

    private static final Pattern SECONDS =
            Pattern.compile("(?i)(|m|milli|u|\u00b5|\u03bc|micro|n|nano)(?:s|secs?|seconds?)");
    private static final Pattern COUNTER = Pattern.compile(
            "(?i)(samples?|index|idx|row|n|no\\.?|nr\\.?|#)( ?(no\\.?|number|index))?|t(ime)? ?[(\\[]samples?[)\\]]");

    @Override
    public String name() {
        return "text";
    }

    @Override
    public String description() {
        return "Table of numbers: CSV or TSV, as spreadsheets save them";
    }

    @Override
    public List<String> extensions() {
        return List.of("csv", "tsv", "txt", "dat");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        byte[] bytes = new byte[head.remaining()];
        head.get(bytes);
        return TextFile.decode(bytes).chars().allMatch(c -> c >= ' ' || c == '\n' || c == '\t');
    }

    @Override
    public DataFile open(Path file) throws IOException {
        Table whole = TableParser.parse(TextFile.read(file));
        Table table = countsItsRows(whole) ? whole.without(0) : whole;
        for (int column = 0; column < table.header().size() && table.rows().size() > 1; column++) {
            OptionalDouble unit = unitOfTime(table, column);
            if (unit.isPresent()) {
                StoredArray traces = table.without(column).inChannelOrder().array();
                double step = step(table.column(column));
                // Times are printed with few digits, so a start within a thousandth of a whole sample is that sample.
                double zero = -table.column(column)[0] / step;
                Scan scan = Scan.builder(traces, List.of(0, 1))
                        .dt(step * unit.getAsDouble())
                        .timeZero(Math.abs(zero - Math.rint(zero)) < 1e-3 ? Math.rint(zero) + 0.0 : zero)
                        .build();
                return new OpenFile(List.of(traces), () -> Optional.of(scan), () -> {});
            }
        }
        return new OpenFile(List.of(table.inChannelOrder().array()), Optional::empty, () -> {});
    }

    private static boolean countsItsRows(Table table) {
        double[] first = table.header().size() > 1
                        && COUNTER.matcher(table.header().get(0)).matches()
                ? table.column(0)
                : new double[0];
        return first.length > 1 && IntStream.range(0, first.length).allMatch(n -> first[n] == first[0] + n);
    }

    /** Returns the seconds that a column's 1 stands for, if its header says that it holds times. */
    private static OptionalDouble unitOfTime(Table table, int column) throws IOException {
        String header = table.header().get(column);
        Matcher time = TIME.matcher(header);
        if (!time.matches()) {
            return OptionalDouble.empty();
        }
        boolean letter = time.group(1).length() == 1;
        if (time.group(2) == null) {
            // Among lettered detectors, t is one of them.
            return letter && !isEven(table.column(column)) && column > 0
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(1);
        }
        Matcher unit = SECONDS.matcher(time.group(2));
        if (!unit.matches()) {
            if (!letter && isEven(table.column(column))) {
                throw new IOException(
                        "the column '" + header + "' holds times in an unknown unit; use s, ms, us or ns");
            }
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(
                switch (unit.group(1).toLowerCase(Locale.ROOT)) {
                    case "" -> 1;
                    case "m", "milli" -> 1e-3;
                    case "n", "nano" -> 1e-9;
                    default -> 1e-6;
                });
    }

    private static boolean isEven(double[] times) {
        double step = (times[times.length - 1] - times[0]) / (times.length - 1);
        return IntStream.range(0, times.length).allMatch(n -> Math.abs(times[n] - times[0] - n * step) < step / 2);
    }

    private static double step(double[] times) throws IOException {
        if (!isEven(times)) {
            throw new IOException("its times do not rise in even steps");
        }
        return (times[times.length - 1] - times[0]) / (times.length - 1);
    }
}
