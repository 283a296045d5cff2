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
            double[][] traces = new double[Math.min(TOGETHER, detectors - first)][samples];
            for (int n = 0; n < samples; n++) {
                for (int d = 0; d < traces.length; d++) {
                    traces[d][n] = values[n * detectors + first + d];
                }
            }
            float[] medians =
                    FloatArray.generate(d -> median(traces[d]), traces.length).values();
            for (int row = first; row < values.length; row += detectors) {
                for (int d = 0; d < medians.length; d++) {
                    values[row + d] -= medians[d];
                }
            }
        });
        return frame;
    }

    /** Returns the upper median of some values, which it reorders. */
    public static double median(double[] values) {
        return new KthSelector().select(values, null, values.length / 2);
    }
}
