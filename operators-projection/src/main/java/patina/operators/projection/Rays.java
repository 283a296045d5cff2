package patina.operators.projection;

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

    /** The distance, in fine bins, of the middle between the first two. */
    final float origin;

    private final int binsEach;

    Rays(Tiles tiles, Bins bins) {
        offsets = tiles.offsets;
        binsEach = bins.fine;
        origin = (float) (bins.firstFine * Bins.FINE_PER_PIXEL + 0.5);
    }

    /** Aims from a member of the group at the tile whose first pixel has some index. */
    void aim(int member, Facet facet, int depth, int row, int column) {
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
}
