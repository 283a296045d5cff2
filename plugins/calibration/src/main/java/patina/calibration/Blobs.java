package patina.calibration;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Pictures;
import patina.spi.FloatArray;

/** Operations on the shapes of a 2D mask. Lengths count in pixels. */
final class Blobs {
    private Blobs() {}

    /** Returns a mask without the pixels that lie within some distance of its outside. */
    static FloatArray shrunk(FloatArray mask, double pixels) {
        return Pictures.where(Pictures.distances(inverted(mask)), distance -> distance > pixels);
    }

    static FloatArray inverted(FloatArray mask) {
        return Pictures.where(mask, value -> value == 0);
    }

    static FloatArray union(FloatArray first, FloatArray second) {
        return FloatArray.generate(i -> Math.max(first.values()[i], second.values()[i]), first.shape());
    }

    /** Returns what a mask encloses and does not hold. Its first pixel must lie outside. */
    static FloatArray holes(FloatArray mask) {
        int[] parts = parts(inverted(mask));
        return FloatArray.generate(i -> parts[i] != 0 && parts[i] != parts[0] ? 1 : 0, mask.shape());
    }

    /** Returns the connected parts of a mask for which the statistics of a map's values pass a test. */
    static FloatArray partsWhere(FloatArray mask, FloatArray map, Predicate<DoubleSummaryStatistics> test) {
        int[] parts = parts(mask);
        DoubleSummaryStatistics[] values = Stream.generate(DoubleSummaryStatistics::new)
                .limit(Arrays.stream(parts).max().orElse(0) + 1L)
                .toArray(DoubleSummaryStatistics[]::new);
        IntStream.range(0, parts.length)
                .filter(i -> parts[i] > 0)
                .forEach(i -> values[parts[i]].accept(map.values()[i]));
        return FloatArray.generate(i -> parts[i] > 0 && test.test(values[parts[i]]) ? 1 : 0, mask.shape());
    }

    /** Returns each connected part of a mask as a mask of its own. */
    static Stream<FloatArray> each(FloatArray mask) {
        int[] parts = parts(mask);
        return IntStream.rangeClosed(1, Arrays.stream(parts).max().orElse(0))
                .mapToObj(part -> FloatArray.generate(i -> parts[i] == part ? 1 : 0, mask.shape()));
    }

    /** Returns a mask with its holes filled, and its gaps of up to twice some distance. */
    static FloatArray closed(FloatArray mask, double reach) {
        int room = (int) Math.ceil(reach) + 2;
        FloatArray grown = Pictures.grown(framed(mask, room), reach);
        return framed(shrunk(union(grown, holes(grown)), reach), -room);
    }

    /** Returns a map with a frame of zeros, or without its frame if the width is negative. */
    static FloatArray framed(FloatArray map, int width) {
        FloatArray result = FloatArray.zeros(map.size(0) + 2 * width, map.size(1) + 2 * width);
        int from = Math.max(0, -width);
        for (int row = from; row < map.size(0) - from; row++) {
            System.arraycopy(
                    map.values(),
                    row * map.size(1) + from,
                    result.values(),
                    (row + width) * result.size(1) + from + width,
                    map.size(1) - 2 * from);
        }
        return result;
    }

    /** Returns the share of the image's outermost pixels that a mask has. */
    static double shareOfBorder(FloatArray mask) {
        FloatArray within = framed(mask, -1);
        return (mask.statistics().getSum() - within.statistics().getSum())
                / (mask.values().length - within.values().length);
    }

    /** Numbers the connected parts of a mask from 1 on. */
    static int[] parts(FloatArray mask) {
        float[] values = mask.values();
        int columns = mask.size(1);
        int[] parts = new int[values.length];
        int[] waiting = new int[values.length];
        int[] neighbours = new int[4];
        int number = 0;
        for (int seed = 0; seed < values.length; seed++) {
            int count = 0;
            if (values[seed] > 0 && parts[seed] == 0) {
                parts[seed] = ++number;
                waiting[count++] = seed;
            }
            while (count > 0) {
                int at = waiting[--count];
                int column = at % columns;
                neighbours[0] = at - columns;
                neighbours[1] = at + columns;
                neighbours[2] = column == 0 ? -1 : at - 1;
                neighbours[3] = column == columns - 1 ? -1 : at + 1;
                for (int next : neighbours) {
                    if (next >= 0 && next < values.length && values[next] > 0 && parts[next] == 0) {
                        parts[next] = number;
                        waiting[count++] = next;
                    }
                }
            }
        }
        return parts;
    }
}
