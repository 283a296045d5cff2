package patina.calibration;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.engine.Pictures;
import patina.spi.FloatArray;

/** Finds a body in the envelopes of its image: where their level passes Otsu's threshold, closed and filled. Lengths count in 256ths of the image's side. */
final class Outline {
    private static final double SMOOTHING = 2.5;

    /** Gaps in the skin of up to twice this are closed. */
    private static final double CLOSING = 12;

    /** What is loud in the envelopes reaches so far beyond the skin. Closing it first keeps thin skin from vanishing. */
    private static final double SPILL = 7;

    /** Thinner streaks than twice this are no part of a body. */
    private static final double STREAK = 2;

    /** A part that is smaller than this share of the largest is a speck in the water. */
    private static final double SMALLEST_PART = 0.15;

    private static final int THRESHOLDS = 40;

    private Outline() {}

    /** Returns the mask of all that is loud in one of some envelopes, which may be empty. */
    static FloatArray of(List<FloatArray> envelopes) {
        int[] shape = envelopes.get(0).shape();
        double unit = Math.max(shape[0], shape[1]) / 256.0;
        List<FloatArray> loud = envelopes.stream()
                .map(envelope -> loud(envelope, SMOOTHING * unit))
                .toList();
        int rim = (int) Math.ceil(2 * CLOSING * unit);
        int wide = shape[1] + 2 * rim;
        FloatArray padded = FloatArray.zeros(shape[0] + 2 * rim, wide);
        IntUnaryOperator inPadded = i -> (i / shape[1] + rim) * wide + i % shape[1] + rim;
        IntStream.range(0, shape[0] * shape[1])
                .filter(i -> loud.stream().anyMatch(each -> each.values()[i] > 0))
                .forEach(i -> padded.values()[inPadded.applyAsInt(i)] = 1);
        FloatArray solid = shrunk(padded, STREAK * unit);
        int[] water =
                parts(Pictures.where(Pictures.distances(solid), distance -> distance > (CLOSING + STREAK) * unit));
        FloatArray body = shrunk(
                FloatArray.generate(i -> water[i] == water[0] ? 0 : 1, padded.shape()), (CLOSING + SPILL) * unit);
        int[] parts = parts(FloatArray.generate(i -> body.values()[inPadded.applyAsInt(i)], shape));
        Map<Integer, Long> sizes = Arrays.stream(parts)
                .filter(part -> part > 0)
                .boxed()
                .collect(Collectors.groupingBy(part -> part, Collectors.counting()));
        long largest = sizes.values().stream().max(Long::compare).orElse(0L);
        return FloatArray.generate(
                i -> (double) sizes.getOrDefault(parts[i], 0L) > SMALLEST_PART * (double) largest ? 1 : 0, shape);
    }

    /** Returns the power within a mask over that round it, for each pixel. */
    static double contrast(FloatArray envelope, FloatArray mask) {
        double[] sums = new double[4];
        for (int i = 0; i < mask.values().length; i++) {
            int side = mask.values()[i] > 0 ? 0 : 2;
            sums[side] += (double) envelope.values()[i] * envelope.values()[i];
            sums[side + 1]++;
        }
        return sums[0] / sums[1] / (sums[2] / sums[3]);
    }

    private static FloatArray loud(FloatArray envelope, double smoothing) {
        double peak = envelope.statistics().getMax() + 1e-30;
        FloatArray power = Pictures.blurred(
                FloatArray.generate(i -> Math.pow(envelope.values()[i] / peak, 2), envelope.shape()), smoothing);
        double[] levels = IntStream.range(0, power.values().length)
                .mapToDouble(i -> Math.log(power.values()[i] + 1e-12))
                .sorted()
                .toArray();
        double[] sums = levels.clone();
        Arrays.parallelPrefix(sums, Double::sum);
        int all = levels.length;
        int below = IntStream.rangeClosed(2, THRESHOLDS - 1)
                .mapToObj(k -> (int) ((long) k * all / THRESHOLDS))
                .max(Comparator.comparingDouble(n -> (double) n
                        * (all - n)
                        * Math.pow((sums[all - 1] - sums[n - 1]) / (all - n) - sums[n - 1] / n, 2)))
                .orElseThrow();
        double threshold = Math.exp(levels[below]);
        return Pictures.where(power, value -> value > threshold);
    }

    private static FloatArray shrunk(FloatArray mask, double pixels) {
        return Pictures.where(
                Pictures.distances(Pictures.where(mask, value -> value == 0)), distance -> distance > pixels);
    }

    /** Numbers the connected parts of a mask from 1 on. */
    private static int[] parts(FloatArray mask) {
        float[] values = mask.values();
        int columns = mask.size(1);
        int[] parts = new int[values.length];
        int[] waiting = new int[values.length];
        for (int seed = 0; seed < values.length; seed++) {
            int count = 0;
            if (values[seed] > 0 && parts[seed] == 0) {
                parts[seed] = seed + 1;
                waiting[count++] = seed;
            }
            while (count > 0) {
                int at = waiting[--count];
                for (int next : new int[] {
                    at - columns, at + columns, at % columns == 0 ? -1 : at - 1, (at + 1) % columns == 0 ? -1 : at + 1
                }) {
                    if (next >= 0 && next < values.length && values[next] > 0 && parts[next] == 0) {
                        parts[next] = seed + 1;
                        waiting[count++] = next;
                    }
                }
            }
        }
        return parts;
    }
}
