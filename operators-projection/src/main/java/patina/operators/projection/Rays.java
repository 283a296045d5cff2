package patina.operators.projection;

/** The way from one detector to each pixel of a tile: the fine bin below the pixel's distance, and the weights of that bin and the next. */
final class Rays {
    /** Adding this to a small float rounds it to a whole number, which then stands in the low bits. */
    static final float ROUNDER = 0x1.8p23f;

    static final int LOW_BITS = (1 << 22) - 1;

    final int[] bin = new int[Tiles.PIXELS];
    final float[] lower = new float[Tiles.PIXELS];
    final float[] upper = new float[Tiles.PIXELS];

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

    Rays(Tiles tiles, Bins bins) {
        offsets = tiles.offsets;
        origin = (float) (bins.firstFine * Bins.FINE_PER_PIXEL + 0.5);
    }

    /** Aims from a detector at the tile whose first pixel has some index. */
    void aim(Facet facet, int depth, int row, int column) {
        z = (float) (depth - facet.place().z());
        y = (float) (row - facet.place().y());
        x = (float) (column - facet.place().x());
        normalZ = (float) facet.normal().z();
        normalY = (float) facet.normal().y();
        normalX = (float) facet.normal().x();
        constant = (float) facet.even() + normalZ * z + normalY * y + normalX * x;
    }
}
