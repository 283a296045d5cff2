package patina.operators.projection;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import patina.engine.Gridding;
import patina.engine.Sinc;

/**
 * Distances from a detector, in pixels. Pixels are summed into fine bins with linear weights. A band-limited function of
 * distance needs far fewer values, so a gridding kernel takes those to coarse bins, which the filters work on.
 * The fine bins come in cells of {@link #PHASES}, and each cell reaches {@link #TAPS} coarse bins from that of its own number on.
 */
final class Bins {
    static final int PHASES = 4;
    static final int TAPS = 5;

    /** The widest that a coarse bin may be. */
    static final double WIDEST = 0.5;

    private static final Gridding GRIDDING = new Gridding(TAPS);

    /** The place of a cell's first fine bin among its coarse ones. */
    private static final double FIRST_PHASE = (TAPS - 1) / 2.0 - (PHASES - 1) / 2.0 / PHASES;

    /** The weight of each tap for each phase, with the taps running fastest. */
    static final float[] WEIGHTS = weights();

    /** The kernel's correction is tabulated in so many steps, up to a quarter of a cycle for each bin. */
    private static final int STEPS = 64;

    private static final double[] CORRECTIONS = IntStream.rangeClosed(0, STEPS + 1)
            .mapToDouble(i -> GRIDDING.correction(0.25 * i / STEPS))
            .toArray();

    final double finePerPixel;
    final double firstFine;
    final int fine;
    final double firstCoarse;
    final int coarse;

    /** The factor on each fine bin. */
    final float[] scales;

    private final int cells;
    private final double width;

    /** Covers a range of distances. The bins may be divided by the distance, which no fine bin then has at zero. */
    Bins(DoubleSummaryStatistics reach, double width, boolean divided) {
        this.width = width;
        finePerPixel = PHASES / width;
        firstFine = (Math.floor(reach.getMin() * finePerPixel) - (divided ? 1.5 : 2)) / finePerPixel;
        cells = (int) ((reach.getMax() - firstFine) / width) + 2;
        fine = cells * PHASES;
        firstCoarse = firstFine - FIRST_PHASE * width;
        coarse = cells + TAPS - 1;
        scales = new float[fine];
        for (int i = 0; i < fine; i++) {
            scales[i] = divided ? (float) (1 / (firstFine + i / finePerPixel)) : 1;
        }
    }

    private static float[] weights() {
        float[] weights = new float[PHASES * TAPS];
        IntStream.range(0, PHASES)
                .forEach(phase -> GRIDDING.weights(
                        FIRST_PHASE + (double) phase / PHASES,
                        (tap, weight) -> weights[phase * TAPS + tap] = (float) weight));
        return weights;
    }

    /** Some cells, from one up to another. */
    record Span(int from, int to) {}

    Span all() {
        return new Span(0, cells);
    }

    /** Returns the cells that a block's pixels touch, with room for rounding. */
    Span touched(Tiles.Block block, Paths paths, int detector) {
        return new Span(
                Math.max(0, (int) ((paths.nearest(block, detector) - firstFine) / width) - 1),
                Math.min(cells, (int) ((paths.farthest(block, detector) - firstFine) / width) + 2));
    }

    /** Returns the factor that undoes the damping of both steps at a wavenumber from 0 to pi. */
    double correction(double k) {
        double at = Math.min(STEPS, 2 * k * width / Math.PI * STEPS);
        int below = (int) at;
        return (CORRECTIONS[below] + (at - below) * (CORRECTIONS[below + 1] - CORRECTIONS[below]))
                / Math.pow(Sinc.sinc(k / 2 / finePerPixel), 2);
    }
}
