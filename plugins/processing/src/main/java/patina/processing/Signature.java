package patina.processing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.Pictures;
import patina.spi.FloatArray;
import patina.spi.Setup;

/**
 * Some traces' detail from one to four pixels, at norm 1.
 *
 * @param detail its values, as {@code [distance in pixels, detector]}
 */
record Signature(FloatArray detail) {
    private static final int MOST_DETECTORS = 32;

    /** Gains are evened out over so many pixels on each side, and shifts sought over as many. */
    private static final int REACH = 4;

    /**
     * One minus the correlation of two signatures.
     *
     * @param plain as they are
     * @param evened once the first has the second's strength in each stretch, which forgives a change of contrast
     * @param shifted once each of its traces is shifted too, which forgives motion
     */
    record Unlikeness(double plain, double evened, double shifted) {}

    static Signature of(FloatArray traces, Setup setup) {
        int detectors = traces.values().length / traces.size(0);
        int used = Math.min(MOST_DETECTORS, detectors);
        int width = (int) Math.max(1, Math.round(1 / setup.courant()));
        int bins = Math.max(6, traces.size(0) / width + 1);
        float[] binned = new float[bins * used];
        for (int t = setup.blankedSamples(); t < traces.size(0); t++) {
            for (int d = 0; d < used; d++) {
                binned[t / width * used + d] += traces.values()[t * detectors + d * detectors / used];
            }
        }
        return normalised(
                FloatArray.generate(i -> 2 * binned[i + 2 * used] - binned[i] - binned[i + 4 * used], bins - 5, used));
    }

    /** Returns the median of some signatures, value by value. */
    static Signature median(List<Signature> all) {
        float[] column = new float[all.size()];
        return normalised(FloatArray.generate(
                i -> {
                    for (int k = 0; k < column.length; k++) {
                        column[k] = all.get(k).detail.values()[i];
                    }
                    Arrays.sort(column);
                    return (column[(column.length - 1) / 2] + column[column.length / 2]) / 2;
                },
                all.get(0).detail.shape()));
    }

    private static Signature normalised(FloatArray detail) {
        double norm = Math.sqrt(Double.MIN_NORMAL + Pictures.dot(detail, detail));
        return new Signature(FloatArray.generate(i -> detail.values()[i] / norm, detail.shape()));
    }

    Unlikeness comparedWith(Signature usual) {
        float[] own = strengths();
        float[] other = usual.strengths();
        double floor = 0.01 * (2 * REACH + 1) / own.length;
        Signature evened = normalised(
                FloatArray.generate(i -> detail.values()[i] * Math.sqrt(other[i] / (own[i] + floor)), detail.shape()));
        return new Unlikeness(
                1 - Pictures.dot(detail, usual.detail),
                1 - Pictures.dot(evened.detail, usual.detail),
                1
                        - IntStream.range(0, detail.size(1))
                                .mapToDouble(d -> evened.bestOverlap(usual, d))
                                .sum());
    }

    /** Returns the power in the stretch of its trace round each value. */
    private float[] strengths() {
        float[] values = detail.values();
        float[] sums = new float[values.length];
        for (int k = -REACH; k <= REACH; k++) {
            int shift = k * detail.size(1);
            for (int i = Math.max(0, -shift); i < Math.min(values.length, values.length - shift); i++) {
                sums[i] += values[i + shift] * values[i + shift];
            }
        }
        return sums;
    }

    /** Returns the overlap of one detector's traces at their best shift, as the top of a parabola. */
    private double bestOverlap(Signature other, int detector) {
        int used = detail.size(1);
        float[] own = detail.values();
        double[] overlaps = new double[2 * REACH + 1];
        for (int k = -REACH; k <= REACH; k++) {
            for (int i = detector + Math.max(0, -k) * used;
                    i < Math.min(own.length, own.length - k * used);
                    i += used) {
                overlaps[k + REACH] += own[i + k * used] * other.detail.values()[i];
            }
        }
        int best = IntStream.range(1, 2 * REACH).reduce(REACH, (a, b) -> overlaps[b] > overlaps[a] ? b : a);
        double slope = overlaps[best + 1] - overlaps[best - 1];
        double bend = 2 * overlaps[best] - overlaps[best - 1] - overlaps[best + 1];
        return overlaps[best] + (bend > Math.abs(slope) ? slope * slope / (8 * bend) : 0);
    }
}
