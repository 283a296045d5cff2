package patina.scan;

import java.util.Arrays;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** Tells time's axis by the values. Detectors hear about equally much, but sound comes in bursts, so time is the axis along which the energy is least even. */
final class Bursts {
    /** One axis must be so much less even than another. */
    private static final double CLEARLY = 1.5;

    private Bursts() {}

    /** Tells whether one axis of an array is clearly more like time than another. */
    static boolean favour(FloatArray array, int axis, int other) {
        return unevenness(array, axis) > CLEARLY * unevenness(array, other);
    }

    /** Returns how far the energies along an axis lie from their mean, relative to it. Differences take out the offsets, and what is zero or NaN does not count. */
    private static double unevenness(FloatArray array, int axis) {
        float[] values = array.values();
        int stride = FloatArray.count(Arrays.copyOfRange(array.shape(), axis + 1, array.rank()));
        double[] sums = new double[array.size(axis)];
        double[] counts = new double[sums.length];
        for (int i = stride; i < values.length; i++) {
            int at = i / stride % sums.length;
            double change = values[i] - values[i - stride];
            if (at > 0 && Double.isFinite(change) && (values[i] == 0) == (values[i - stride] == 0)) {
                sums[at] += change * change;
                counts[at]++;
            }
        }
        double[] energies = IntStream.range(1, sums.length)
                .filter(at -> counts[at] > 0)
                .mapToDouble(at -> sums[at] / counts[at])
                .toArray();
        double mean = Arrays.stream(energies).average().orElse(0);
        return mean == 0
                ? 0
                : Arrays.stream(energies)
                        .map(energy -> Math.abs(energy / mean - 1))
                        .average()
                        .orElse(0);
    }
}
