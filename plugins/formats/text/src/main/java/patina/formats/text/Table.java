package patina.formats.text;

import java.util.Arrays;
import java.util.Comparator;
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
        int width = rows.get(0).length;
        return Stored.of("table", "text", FloatArray.generate(i -> rows.get(i / width)[i % width], rows.size(), width))
                .withColumnNames(header);
    }

    double[] column(int index) {
        return rows.stream().mapToDouble(row -> row[index]).toArray();
    }

    /** Returns a table with names without one of its columns. */
    Table without(int column) {
        return ofColumns(
                IntStream.range(0, header.size()).filter(i -> i != column).toArray());
    }

    private Table ofColumns(int[] kept) {
        return new Table(
                Arrays.stream(kept).mapToObj(header::get).toList(),
                rows.stream()
                        .map(row -> Arrays.stream(kept).mapToDouble(i -> row[i]).toArray())
                        .toList());
    }

    /** Returns the table with its columns in the order of their numbers, if all are named like ch0, ch1 and so on. */
    Table inChannelOrder() {
        boolean numbered = header.stream().allMatch(name -> name.matches("\\D+\\d{1,9}"))
                && header.stream()
                                .map(name -> name.replaceAll("\\d", ""))
                                .distinct()
                                .count()
                        == 1;
        if (!numbered) {
            return this;
        }
        return ofColumns(IntStream.range(0, header.size())
                .boxed()
                .sorted(Comparator.comparingInt(
                        i -> Integer.parseInt(header.get(i).replaceAll("\\D", ""))))
                .mapToInt(Integer::intValue)
                .toArray());
    }
}
