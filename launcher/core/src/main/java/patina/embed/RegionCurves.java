package patina.embed;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.services.Figures;
import patina.services.Oxygen;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** The regions' means over time of the quantity that each frame has last. It keeps eight bytes for a region and a frame. */
final class RegionCurves {
    private final SortedMap<Integer, FloatArray> frames = new TreeMap<>();
    private String quantity = "";
    private boolean timed;

    /** Takes a row for each region, all of one quantity in one frame. */
    void add(List<RegionTable.Row> rows) {
        if (rows.isEmpty() || Oxygen.CHANGES.contains(rows.get(0).quantity())) {
            return;
        }
        int frame = rows.get(0).frame();
        quantity = rows.get(0).quantity();
        timed = !Double.isNaN(rows.get(0).seconds());
        frames.put(
                frame,
                FloatArray.generate(
                        i -> i % 2 == 1
                                ? rows.get(i / 2).mean()
                                : timed ? rows.get(i / 2).seconds() : frame,
                        rows.size(),
                        2));
    }

    /** Draws a curve for each of the regions' names. */
    byte[] plot(Figures figures, List<String> names) throws IOException {
        if (frames.isEmpty()) {
            throw new InputException("No region lies in these images, so there is nothing to plot.");
        }
        List<FloatArray> points = List.copyOf(frames.values());
        IntFunction<List<Double>> column = index -> Lists.transform(points, point -> (double) point.values()[index]);
        return figures.plot(
                timed ? "time (s)" : "frame",
                "mean " + quantity,
                Figures.Axes.LINEAR,
                IntStream.range(0, names.size())
                        .mapToObj(k -> new Figures.Series(names.get(k), column.apply(2 * k), column.apply(2 * k + 1)))
                        .toList());
    }
}
