package patina.formats.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.io.StoredArray;
import patina.storage.Stored;

/**
 * The numeric columns of a text file.
 *
 * @param header their names, or an empty list
 * @param rows their values
 */
record Table(List<String> header, List<double[]> rows) {
    StoredArray array() {
        return columns(IntStream.range(0, rows.get(0).length).toArray());
    }

    StoredArray without(int column) {
        return columns(
                IntStream.range(0, rows.get(0).length).filter(i -> i != column).toArray());
    }

    private StoredArray columns(int[] kept) {
        FloatArray values =
                FloatArray.generate(i -> rows.get(i / kept.length)[kept[i % kept.length]], rows.size(), kept.length);
        return Stored.of("table", "text", values)
                .withColumnNames(
                        header.isEmpty()
                                ? header
                                : Arrays.stream(kept).mapToObj(header::get).toList());
    }
}
