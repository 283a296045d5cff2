package patina.formats.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.TextFile;

/** CSV and TSV. A column headed "time" gives the time step, and is no detector. */
@Component(service = DataReader.class)
public final class TextReader implements DataReader {
    private static final Pattern TIME =
            Pattern.compile("(?i)(?:t|time)[\\s_]*[(\\[/]?\\s*(s|ms|us|\u00b5s|\u03bcs|ns)?\\s*[)\\]]?");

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
        Table table = TableParser.parse(TextFile.read(file));
        for (int column = 0; column < table.header().size(); column++) {
            Matcher time = TIME.matcher(table.header().get(column));
            if (time.matches() && table.rows().size() > 1) {
                StoredArray traces = table.without(column);
                Scan scan = Scan.builder(traces, List.of(0, 1))
                        .dt(step(table, column) * seconds(time.group(1)))
                        .build();
                return new OpenFile(List.of(traces), () -> Optional.of(scan), () -> {});
            }
        }
        return new OpenFile(List.of(table.array()), Optional::empty, () -> {});
    }

    private static double step(Table table, int column) throws IOException {
        double[] times = table.rows().stream().mapToDouble(row -> row[column]).toArray();
        double step = (times[times.length - 1] - times[0]) / (times.length - 1);
        if (IntStream.range(0, times.length).anyMatch(n -> !(Math.abs(times[n] - times[0] - n * step) < step / 2))) {
            throw new IOException("its times do not rise in even steps");
        }
        return step;
    }

    private static double seconds(@Nullable String unit) {
        return switch (Objects.requireNonNullElse(unit, "s").toLowerCase(Locale.ROOT)) {
            case "s" -> 1;
            case "ms" -> 1e-3;
            case "ns" -> 1e-9;
            default -> 1e-6;
        };
    }
}
