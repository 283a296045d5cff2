package patina.operators.projection;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import patina.engine.Gridding;
import patina.engine.Sinc;

/**
 * Distances from a detector, in pixels. Pixels are summed into fine bins with linear weights. A band-limited function of
 * distance needs far fewer values, so a gridding kernel takes those to coarse bins, which the filters work on.
 */
final class Bins {
    static final int FINE_PER_PIXEL = 8;
    static final int TAPS = 5;

    /** The widest that a coarse bin may be. */
    static final double WIDEST = 0.5;

    private static final Gridding GRIDDING = new Gridding(TAPS);

    /** The kernel's correction is tabulated in so many steps, up to a quarter of a cycle for each bin. */
    private static final int STEPS = 64;

    private static final double[] CORRECTIONS = IntStream.rangeClosed(0, STEPS + 1)
            .mapToDouble(i -> GRIDDING.correction(0.25 * i / STEPS))
            .toArray();

    final double firstFine;
    final int fine;
    final double firstCoarse;
    final int coarse;

    /** For each fine bin, the first of its coarse ones and their weights. */
    final int[] firstTap;

    final float[] taps;

    /** For each coarse bin, the first fine one whose first tap is there or later. */
    private final int[] firstFrom;

    private final double width;

    /** Covers a range of distances. The weights may take in a division by the distance, which no fine bin has at zero. */
    Bins(DoubleSummaryStatistics reach, double width, boolean divided) {
        this.width = width;
        firstFine = (Math.floor(reach.getMin() * FINE_PER_PIXEL) - (divided ? 1.5 : 2)) / FINE_PER_PIXEL;
        fine = (int) ((reach.getMax() - firstFine) * FINE_PER_PIXEL) + 4;
        firstCoarse = firstFine - TAPS * width / 2;
        firstTap = new int[fine];
        taps = new float[fine * TAPS];
        for (int i = 0; i < fine; i++) {
            int bin = i;
            double distance = firstFine + (double) i / FINE_PER_PIXEL;
            double index = Math.max(TAPS / 2.0, (distance - firstCoarse) / width);
            firstTap[i] = (int) Math.ceil(index - TAPS / 2.0);
            GRIDDING.weights(
                    index,
                    (cell, weight) ->
                            taps[bin * TAPS + cell - firstTap[bin]] = (float) (divided ? weight / distance : weight));
        }
        coarse = firstTap[fine - 1] + TAPS;
        firstFrom = new int[coarse + 1];
        for (int cell = 0, i = 0; cell <= coarse; cell++) {
            while (i < fine && firstTap[i] < cell) {
                i++;
            }
            firstFrom[cell] = i;
        }
    }

    /** Some fine bins, from one up to another. */
    record Span(int from, int to) {}

    /** Returns the fine bins that a block's pixels touch, with room for rounding. */
    Span touched(Tiles.Block block, Paths paths, int detector) {
        return new Span(
                Math.max(0, (int) ((paths.nearest(block, detector) - firstFine) * FINE_PER_PIXEL) - 1),
                Math.min(fine, (int) ((paths.farthest(block, detector) - firstFine) * FINE_PER_PIXEL) + 3));
    }

    /** Returns the first fine bin of a span that has a tap on a coarse one. */
    int from(int cell, Span span) {
        return Math.max(span.from, firstFrom[Math.max(0, cell - TAPS + 1)]);
    }

    /** Returns the end of those fine bins. */
    int to(int cell, Span span) {
        return Math.min(span.to, firstFrom[cell + 1]);
    }

    /** Returns the factor that undoes the damping of both steps at a wavenumber from 0 to pi. */
    double correction(double k) {
        double at = Math.min(STEPS, 2 * k * width / Math.PI * STEPS);
        int below = (int) at;
        return (CORRECTIONS[below] + (at - below) * (CORRECTIONS[below + 1] - CORRECTIONS[below]))
                / Math.pow(Sinc.sinc(k / 2 / FINE_PER_PIXEL), 2);
    }
}
