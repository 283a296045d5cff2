package patina.processing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Pictures;
import patina.spi.FloatArray;

/**
 * How far an image's structures lie from those of another, in pixels.
 *
 * @param down along the columns
 * @param across along the rows
 * @param likeness the correlation of both at that shift
 * @param beyond whether that is the end of the range searched
 */
record Shift(double down, double across, double likeness, boolean beyond) {
    /** Detail below this share of the strongest is not raised to the others' strength. */
    private static final double FAINT = 0.1;

    /** Of shifts that match within this share of the best, the shortest is taken. */
    private static final double AS_GOOD = 0.6;

    /** A change of contrast pulls the best match aside a little. So a shift counts only if it gains this share of the mismatch that it leaves. */
    private static final double LEAST_GAIN = 0.5;

    /** Returns an image's peaks and ridges at one strength everywhere, so that only where things lie counts, and not how bright they are. It has norm 1. */
    static FloatArray structure(FloatArray image) {
        float[] fine = Pictures.blurred(image, 1).values();
        float[] wider = Pictures.blurred(image, 1.6).values();
        FloatArray ridges = FloatArray.generate(i -> Math.max(0, fine[i] - wider[i]), image.shape());
        double peak = ridges.statistics().getMax() + Double.MIN_NORMAL;
        FloatArray power =
                Pictures.blurred(FloatArray.generate(i -> Math.pow(ridges.values()[i] / peak, 2), image.shape()), 1);
        float[] sorted = power.values().clone();
        Arrays.sort(sorted);
        // Most of an image is noise or a plain ground, which stays faint.
        double floor =
                Math.max(FAINT * FAINT * sorted[sorted.length - 1], 4 * sorted[sorted.length / 2]) + Double.MIN_NORMAL;
        FloatArray raised = FloatArray.generate(
                i -> ridges.values()[i] / peak / Math.sqrt(power.values()[i] + floor), image.shape());
        float[] ground = Pictures.blurred(raised, 5).values();
        FloatArray even = FloatArray.generate(i -> raised.values()[i] - ground[i], image.shape());
        double norm = Math.sqrt(Pictures.dot(even, even)) + Double.MIN_NORMAL;
        return FloatArray.generate(i -> even.values()[i] / norm, image.shape());
    }

    /** Searches so many pixels each way between two {@link #structure}s. */
    static Shift between(FloatArray fixed, FloatArray moved, int reach) {
        int side = 2 * reach + 1;
        double[] scores = IntStream.range(0, side * side)
                .mapToDouble(i -> overlap(fixed, moved, i / side - reach, i % side - reach))
                .toArray();
        double most = Arrays.stream(scores).max().orElseThrow();
        IntUnaryOperator steps = i -> Math.max(Math.abs(i / side - reach), Math.abs(i % side - reach));
        int best = IntStream.range(0, scores.length)
                .filter(i -> scores[i] >= AS_GOOD * most && isPeak(scores, i, side))
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.hypot(Math.floorDiv(i, side) - reach, i % side - reach)))
                .orElse(scores.length / 2);
        boolean beyond = steps.applyAsInt(best) == reach;
        double down = Math.floorDiv(best, side) - reach + (beyond ? 0 : peak(scores, best, side));
        double across = best % side - reach + (beyond ? 0 : peak(scores, best, 1));
        double top = scores[best] + (beyond ? 0 : rise(scores, best, side) + rise(scores, best, 1));
        return top - scores[scores.length / 2] > LEAST_GAIN * (1 - top) || steps.applyAsInt(best) > 1
                ? new Shift(down, across, top, beyond)
                : new Shift(0, 0, top, false);
    }

    private static boolean isPeak(double[] scores, int at, int side) {
        return IntStream.range(0, 9)
                .allMatch(k -> scores[at]
                        >= scores[
                                Math.max(0, Math.min(side - 1, at / side + k / 3 - 1)) * side
                                        + Math.max(0, Math.min(side - 1, at % side + k % 3 - 1))]);
    }

    private static double overlap(FloatArray fixed, FloatArray moved, int down, int across) {
        int columns = fixed.size(1);
        float[] a = fixed.values();
        float[] b = moved.values();
        double sum = 0;
        for (int row = Math.max(0, -down); row < fixed.size(0) - Math.max(0, down); row++) {
            for (int i = row * columns + Math.max(0, -across); i < (row + 1) * columns - Math.max(0, across); i++) {
                sum += (double) a[i] * b[i + down * columns + across];
            }
        }
        return sum;
    }

    /** Returns how far the top of a parabola through three scores lies above the middle one. */
    private static double rise(double[] scores, int at, int stride) {
        return peak(scores, at, stride) * (scores[at + stride] - scores[at - stride]) / 4;
    }

    /** Returns the top of a parabola through three scores, from the middle one. */
    private static double peak(double[] scores, int at, int stride) {
        double bend = 2 * scores[at] - scores[at - stride] - scores[at + stride];
        return bend > 0 ? (scores[at + stride] - scores[at - stride]) / (2 * bend) : 0;
    }
}
