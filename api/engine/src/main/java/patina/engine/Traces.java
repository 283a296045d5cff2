package patina.engine;

import org.apache.commons.math3.util.KthSelector;
import patina.spi.FloatArray;

/** Medians of the traces of one frame of {@code [time, sensor axes]}. */
public final class Traces {
    /** So many neighbours are taken at a time, since they share the lines of a cache. */
    private static final int TOGETHER = 16;

    private Traces() {}

    /** Subtracts each trace's median in place, and returns the frame. */
    public static FloatArray removeMedians(FloatArray frame) {
        int samples = frame.size(0);
        float[] values = frame.values();
        int detectors = values.length / samples;
        Parallel.forEach((detectors + TOGETHER - 1) / TOGETHER, group -> {
            int first = group * TOGETHER;
            int[][] traces = new int[Math.min(TOGETHER, detectors - first)][samples];
            for (int n = 0; n < samples; n++) {
                for (int d = 0; d < traces.length; d++) {
                    traces[d][n] = ordered(Float.floatToRawIntBits(values[n * detectors + first + d]));
                }
            }
            float[] medians = FloatArray.generate(d -> Float.intBitsToFloat(ordered(middle(traces[d]))), traces.length)
                    .values();
            for (int row = first; row < values.length; row += detectors) {
                for (int d = 0; d < medians.length; d++) {
                    values[row + d] -= medians[d];
                }
            }
        });
        return frame;
    }

    /** Turns a float's bits into an integer that sorts as the float does, and back. */
    private static int ordered(int bits) {
        return bits ^ ((bits >> 31) >>> 1);
    }

    /** Finds the upper median byte by byte, and overwrites the keys. In noise, a method that compares would mispredict half its branches. */
    private static int middle(int[] keys) {
        int left = keys.length;
        int rank = left / 2;
        for (int shift = 24; shift >= 0 && left > 1; shift -= 8) {
            int[] counts = count(keys, left, shift);
            int wanted = 0;
            while (rank >= counts[wanted]) {
                rank -= counts[wanted++];
            }
            if (counts[wanted] < left) {
                left = keep(keys, left, shift, wanted);
            }
        }
        return keys[0];
    }

    private static int[] count(int[] keys, int length, int shift) {
        int[] counts = new int[256];
        for (int i = 0; i < length; i++) {
            counts[digit(keys[i], shift)]++;
        }
        return counts;
    }

    /** Moves the keys that have a digit to the front, and returns their number. */
    private static int keep(int[] keys, int length, int shift, int wanted) {
        int kept = 0;
        for (int i = 0; i < length; i++) {
            int key = keys[i];
            keys[kept] = key;
            // This adds 1 if the digits are equal, without a branch.
            kept += ((digit(key, shift) ^ wanted) - 1) >>> 31;
        }
        return kept;
    }

    private static int digit(int key, int shift) {
        return ((key ^ Integer.MIN_VALUE) >>> shift) & 255;
    }

    /** Returns the upper median of some values, which it reorders. */
    public static double median(double[] values) {
        return new KthSelector().select(values, null, values.length / 2);
    }
}
