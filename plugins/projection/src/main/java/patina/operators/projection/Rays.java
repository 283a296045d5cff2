package patina.operators.projection;

import patina.engine.TravelTimes;

/**
 * The ways from a group of detectors to each pixel of a tile: the fine bin below the pixel's distance, and the weights of that
 * bin and the next. The detectors follow each other in each array, as their fine bins do, so a loop needs few registers.
 */
final class Rays {
    /** Adding this to a small float rounds it to a whole number, which then stands in the low bits. */
    static final float ROUNDER = 0x1.8p23f;

    static final int LOW_BITS = (1 << 22) - 1;

    /** Where the weights of the next bins begin. */
    static final int UPPER = Loops.GROUP * Tiles.PIXELS;

    final int[] bin = new int[UPPER];
    final float[] weights = new float[2 * UPPER];
    final float[] distances = new float[Tiles.PIXELS];

    /** Where the rays and the fine bins of the detector that is aimed from begin. */
    int first;

    int firstBin;

    /** The pixels' offsets within the tile, and the tile's offset from the detector. */
    final float[][] offsets;

    float z;
    float y;
    float x;

    /** A pixel's weight is {@code |constant + normal . offset|}. */
    float constant;

    float normalZ;
    float normalY;
    float normalX;

    /** Whether the medium is uneven. A way is then the distance times a factor, plus a polynomial in the offsets. */
    boolean bent;

    float factor;

    /** The coefficients of 1, x, y, xy, z, xz, yz and xyz. */
    final float[] bend = new float[8];

    /** The distance, in fine bins, of the middle between the first two. */
    final float origin;

    private final int binsEach;
    private final int[] sides;

    Rays(Tiles tiles, Bins bins) {
        offsets = tiles.offsets;
        binsEach = bins.fine;
        sides = tiles.sides();
        origin = (float) (bins.firstFine * Bins.FINE_PER_PIXEL + 0.5);
    }

    /** Aims from a member of the group at the tile whose first pixel has some index. */
    void aim(int member, Paths paths, int detector, int depth, int row, int column) {
        Facet facet = paths.facets.get(detector);
        bent = paths.times().isPresent();
        if (bent) {
            bend(paths.times().orElseThrow(), detector, depth / sides[0], row / sides[1], column / sides[2]);
        }
        first = member * Tiles.PIXELS;
        firstBin = member * binsEach;
        z = (float) (depth - facet.place().z());
        y = (float) (row - facet.place().y());
        x = (float) (column - facet.place().x());
        normalZ = (float) facet.normal().z();
        normalY = (float) facet.normal().y();
        normalX = (float) facet.normal().x();
        constant = (float) facet.even() + normalZ * z + normalY * y + normalX * x;
    }

    /** Takes the delays at the tile's corners, and then their differences along each axis in turn. */
    private void bend(TravelTimes times, int detector, int layer, int row, int column) {
        factor = (float) times.factor(detector);
        for (int corner = 0; corner < bend.length; corner++) {
            bend[corner] = times.delay(detector, layer + (corner >> 2), row + (corner >> 1 & 1), column + (corner & 1));
        }
        for (int bit = 1, axis = 2; axis >= 0; bit *= 2, axis--) {
            float perPixel = 1f / sides[axis];
            for (int corner = bit; corner < bend.length; corner = (corner + 1) | bit) {
                bend[corner] = (bend[corner] - bend[corner - bit]) * perPixel;
            }
        }
    }
}
