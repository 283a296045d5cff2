package patina.operators.projection;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Tensors;
import patina.spi.Grid;

/**
 * An image or volume cut into tiles of {@link #PIXELS} pixels. A tile's distances from a detector span few bins, so both
 * stay in the fastest cache. An image is a volume of one layer; lengths count in pixels.
 */
final class Tiles {
    static final int PIXELS = 256;

    /** Each pixel's offset from the first of its tile, along depth, rows and columns. */
    final float[][] offsets = new float[3][PIXELS];

    private final Grid grid;
    private final int[] size;
    private final int[] side;
    private final int[] tiles;

    Tiles(Grid grid) {
        this.grid = grid;
        boolean flat = grid.dimensions() == 2;
        size = flat ? Tensors.batch(1, grid.shape()) : grid.shape();
        side = flat ? new int[] {1, 16, 16} : new int[] {4, 8, 8};
        tiles = IntStream.range(0, 3)
                .map(axis -> (size[axis] + side[axis] - 1) / side[axis])
                .toArray();
        for (int i = 0; i < PIXELS; i++) {
            for (int axis = 2, rest = i; axis >= 0; rest /= side[axis--]) {
                offsets[axis][i] = rest % side[axis];
            }
        }
    }

    int count() {
        return tiles[0] * tiles[1] * tiles[2];
    }

    /** Returns the index of a tile's first pixel along an axis. */
    int first(int tile, int axis) {
        int number = axis == 2 ? tile % tiles[2] : axis == 1 ? tile / tiles[2] % tiles[1] : tile / tiles[2] / tiles[1];
        return number * side[axis];
    }

    /** Returns the range of distances from the detectors to the pixels, with those that fill up the last tiles. */
    DoubleSummaryStatistics reach(List<Facet> facets) {
        DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
        for (Facet facet : facets) {
            double[] place = {
                facet.place().z(), facet.place().y(), facet.place().x()
            };
            double nearest = 0;
            double farthest = 0;
            for (int axis = 0; axis < 3; axis++) {
                double half = (tiles[axis] * side[axis] - 1) / 2.0;
                double away = Math.abs(place[axis] - half);
                nearest += Math.pow(Math.max(0, away - half), 2);
                farthest += Math.pow(away + half, 2);
            }
            reach.accept(Math.sqrt(nearest));
            reach.accept(Math.sqrt(farthest));
        }
        return reach;
    }

    /** Returns the map from a batch of images to {@code [batch, tile and pixel]}. */
    LinearMap cutting() {
        return LinearMap.ofTensors(x -> Kernel.SCRIPT.tensor("cut", x, size, side), y -> Kernel.SCRIPT
                .tensor("join", y, size, side)
                .reshape(Tensors.shape(Tensors.batch(-1, grid.shape()))));
    }
}
