package patina.formats.text;

import java.util.List;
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
    StoredArray columnsFrom(int first) {
        int width = rows.get(0).length - first;
        FloatArray values = FloatArray.generate(i -> rows.get(i / width)[first + i % width], rows.size(), width);
        return Stored.of("table", "text", values)
                .withColumnNames(header.stream().skip(first).toList());
    }
}
