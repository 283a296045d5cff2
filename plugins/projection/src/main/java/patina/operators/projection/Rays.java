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

    /** Room for one layer's values on their way to those. */
    final float[] ways = new float[Tiles.PIXELS];

    final float[] lower = new float[Tiles.PIXELS];
    final float[] upper = new float[Tiles.PIXELS];

    /** Where the rays and the fine bins of the detector that is aimed from begin. */
    int first;

    int firstBin;

    /** The offsets of a layer's pixels within the tile. */
    final float[] rows;

    final float[] columns;
    final int layers;

    /** The tile's offset from the detector. */
    float z;

    float y;
    float x;

    /** A pixel's weight is {@code |constant + normal . offset|}. */
    float constant;

    float normalZ;
    float normalY;
    float normalX;

    /** A way, in fine bins from the middle between the first two, is the distance times this plus a polynomial in the offsets. */
    float factor;

    /** That polynomial's coefficients of 1, x, y, xy, z, xz, yz and xyz. In a uniform medium it is a constant. */
    final float[] bend = new float[8];

    private final Paths paths;
    private final Bins bins;
    private final Tiles tiles;
    private final int[] sides;
    private final float origin;

    /** The tile's number along each axis, which is also the node of the travel times at its first pixel. */
    private final int[] node = new int[3];

    Rays(Tiles tiles, Paths paths, Bins bins) {
        this.tiles = tiles;
        this.paths = paths;
        this.bins = bins;
        rows = tiles.rows;
        columns = tiles.columns;
        sides = tiles.sides();
        layers = sides[0];
        origin = (float) (bins.firstFine * Bins.FINE_PER_PIXEL + 0.5);
        factor = Bins.FINE_PER_PIXEL;
        bend[0] = -origin;
    }

    /** Turns to a tile. */
    void turnTo(int tile) {
        for (int axis = 0; axis < node.length; axis++) {
            node[axis] = tiles.number(tile, axis);
        }
    }

    /** Aims at it from a detector, as a member of the group. */
    void aim(int member, int detector) {
        Facet facet = paths.facets.get(detector);
        if (paths.times().isPresent()) {
            bend(paths.times().get(), detector);
        }
        first = member * Tiles.PIXELS;
        firstBin = member * bins.fine;
        z = (float) (node[0] * sides[0] - facet.place().z());
        y = (float) (node[1] * sides[1] - facet.place().y());
        x = (float) (node[2] * sides[2] - facet.place().x());
        normalZ = (float) facet.normal().z();
        normalY = (float) facet.normal().y();
        normalX = (float) facet.normal().x();
        constant = (float) facet.even() + normalZ * z + normalY * y + normalX * x;
    }

    /** Interpolates the delays at the tile's corners. */
    private void bend(TravelTimes times, int detector) {
        factor = (float) (times.factor(detector) * Bins.FINE_PER_PIXEL);
        bendOnFace(times, detector, 0);
        if (layers > 1) {
            bendOnFace(times, detector, 1);
            for (int i = 0; i < 4; i++) {
                bend[4 + i] = (bend[4 + i] - bend[i]) / layers;
            }
        }
        bend[0] -= origin;
    }

    private void bendOnFace(TravelTimes times, int detector, int face) {
        float perPixel = 1f / sides[1];
        float corner = times.delay(detector, node[0] + face, node[1], node[2]);
        float beside = times.delay(detector, node[0] + face, node[1], node[2] + 1) - corner;
        float below = times.delay(detector, node[0] + face, node[1] + 1, node[2]) - corner;
        float opposite = times.delay(detector, node[0] + face, node[1] + 1, node[2] + 1) - corner;
        bend[4 * face] = Bins.FINE_PER_PIXEL * corner;
        bend[4 * face + 1] = Bins.FINE_PER_PIXEL * perPixel * beside;
        bend[4 * face + 2] = Bins.FINE_PER_PIXEL * perPixel * below;
        bend[4 * face + 3] = Bins.FINE_PER_PIXEL * perPixel * perPixel * (opposite - beside - below);
    }
}
