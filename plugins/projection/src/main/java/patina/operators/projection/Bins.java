package patina.operators.projection;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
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

    /** A cell is the fine bins whose taps begin at one coarse bin. Each is filled up to so many with weights of zero, so no loop branches. */
    static final int CELL = 4;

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

    /** The first fine bin of each cell. */
    final int[] firstOf;

    /** The weights by cell, fine bin and tap. */
    final float[] taps;

    private final int[] cellOf;
    private final double width;

    /** Covers a range of distances. The weights may take in a division by the distance, which no fine bin has at zero. */
    Bins(DoubleSummaryStatistics reach, double width, boolean divided) {
        this.width = width;
        firstFine = (Math.floor(reach.getMin() * FINE_PER_PIXEL) - (divided ? 1.5 : 2)) / FINE_PER_PIXEL;
        cellOf = new int[(int) ((reach.getMax() - firstFine) * FINE_PER_PIXEL) + 4];
        fine = cellOf.length + CELL - 1;
        firstCoarse = firstFine - TAPS * width / 2;
        Arrays.setAll(cellOf, i -> (int) Math.ceil(index(i) - TAPS / 2.0));
        firstOf = new int[cellOf[cellOf.length - 1] + 1];
        coarse = firstOf.length + TAPS - 1;
        taps = new float[firstOf.length * CELL * TAPS];
        for (int i = 0; i < cellOf.length; i++) {
            int cell = cellOf[i];
            if (i > 0 && cell > cellOf[i - 1]) {
                firstOf[cell] = i;
            }
            int first = (cell * CELL + Objects.checkIndex(i - firstOf[cell], CELL)) * TAPS - cell;
            double divisor = divided ? firstFine + (double) i / FINE_PER_PIXEL : 1;
            GRIDDING.weights(index(i), (bin, weight) -> taps[first + bin] = (float) (weight / divisor));
        }
    }

    /** Returns the place of a fine bin among the coarse ones. It is a hair early, so that rounding cannot put one too many into a cell. */
    private double index(int bin) {
        return TAPS / 2.0 + bin / (FINE_PER_PIXEL * width) - 1e-9;
    }

    /** Some cells, from one up to another. */
    record Span(int from, int to) {}

    Span all() {
        return new Span(0, firstOf.length);
    }

    /** Returns the cells that a block's pixels touch, with room for rounding. */
    Span touched(Tiles.Block block, Paths paths, int detector) {
        int least = (int) ((paths.nearest(block, detector) - firstFine) * FINE_PER_PIXEL) - 1;
        int most = (int) ((paths.farthest(block, detector) - firstFine) * FINE_PER_PIXEL) + 2;
        return new Span(cellOf[Math.max(0, least)], cellOf[Math.min(cellOf.length - 1, most)] + 1);
    }

    /** Returns the factor that undoes the damping of both steps at a wavenumber from 0 to pi. */
    double correction(double k) {
        double at = Math.min(STEPS, 2 * k * width / Math.PI * STEPS);
        int below = (int) at;
        return (CORRECTIONS[below] + (at - below) * (CORRECTIONS[below + 1] - CORRECTIONS[below]))
                / Math.pow(Sinc.sinc(k / 2 / FINE_PER_PIXEL), 2);
    }
}
