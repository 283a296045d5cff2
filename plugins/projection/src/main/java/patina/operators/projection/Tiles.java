package patina.operators.projection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;

/**
 * An image or volume cut into tiles of {@link #PIXELS} pixels. A tile's distances from a detector span few bins, so both
 * stay in the fastest cache, and a {@link Block} of tiles in the next. An image is a volume of one layer; lengths count in pixels.
 */
final class Tiles {
    static final int PIXELS = 256;

    /** Each layer of a tile is stored in squares of so many pixels a side. A square fills a wide vector, and its distances differ little. */
    static final int SQUARE = 4;

    /** The offset of each pixel of a layer from the layer's first. */
    final float[] rows;

    final float[] columns;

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
        rows = new float[PIXELS / side[0]];
        columns = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            int square = i / SQUARE / SQUARE;
            int row = square / (side[2] / SQUARE) * SQUARE + i / SQUARE % SQUARE;
            rows[i] = row;
            columns[i] = square * SQUARE % side[2] + i % SQUARE;
        }
    }

    int count() {
        return tiles[0] * tiles[1] * tiles[2];
    }

    /** Returns how many tiles come before one along an axis. */
    int number(int tile, int axis) {
        return axis == 2 ? tile % tiles[2] : axis == 1 ? tile / tiles[2] % tiles[1] : tile / tiles[2] / tiles[1];
    }

    /**
     * A box of tiles.
     *
     * @param tiles their numbers
     * @param centre its middle, along columns, rows and depth
     * @param half the distance from there to its outermost pixels
     */
    record Block(List<Integer> tiles, Position centre, Position half) {
        double nearest(Position place) {
            Position away = away(place).minus(half);
            return new Position(Math.max(0, away.x()), Math.max(0, away.y()), Math.max(0, away.z())).length();
        }

        double farthest(Position place) {
            return away(place).plus(half).length();
        }

        private Position away(Position place) {
            return new Position(
                    Math.abs(place.x() - centre.x()),
                    Math.abs(place.y() - centre.y()),
                    Math.abs(place.z() - centre.z()));
        }
    }

    /** Returns blocks of up to 64 tiles, which hold every tile once. */
    List<Block> blocks() {
        return blocks(tile -> true);
    }

    /** The same for some of the tiles. */
    List<Block> blocks(IntPredicate wanted) {
        int across = grid.dimensions() == 2 ? 8 : 4;
        Map<Integer, List<Integer>> blocks = new LinkedHashMap<>();
        for (int tile = 0; tile < count(); tile++) {
            if (wanted.test(tile)) {
                int block = (number(tile, 0) / across * tiles[1] + number(tile, 1) / across) * tiles[2]
                        + number(tile, 2) / across;
                blocks.computeIfAbsent(block, key -> new ArrayList<>()).add(tile);
            }
        }
        return blocks.values().stream().map(this::block).toList();
    }

    /** Returns the box of all pixels, with those that fill up the last tiles. */
    Block whole() {
        return block(List.of(0, count() - 1));
    }

    /** Returns the sides of a tile along depth, rows and columns. */
    int[] sides() {
        return side.clone();
    }

    /** Returns the tiles of a 2D image in which a mask is not zero throughout. */
    BitSet touchedBy(FloatArray mask) {
        BitSet touched = new BitSet();
        for (int i = 0; i < mask.values().length; i++) {
            if (mask.values()[i] != 0) {
                touched.set(i / size[2] / side[1] * tiles[2] + i % size[2] / side[2]);
            }
        }
        return touched;
    }

    private Block block(List<Integer> some) {
        int[] least = tiles.clone();
        int[] most = new int[3];
        for (int tile : some) {
            for (int axis = 0; axis < 3; axis++) {
                least[axis] = Math.min(least[axis], number(tile, axis));
                most[axis] = Math.max(most[axis], number(tile, axis) + 1);
            }
        }
        Position low = new Position(least[2] * side[2], least[1] * side[1], least[0] * side[0]);
        Position high = new Position(most[2] * side[2] - 1, most[1] * side[1] - 1, most[0] * side[0] - 1);
        return new Block(some, low.plus(high).times(0.5), high.minus(low).times(0.5));
    }

    /** Returns the map from a batch of images to {@code [batch, tile and pixel]}. */
    LinearMap cutting() {
        return LinearMap.ofTensors(x -> Kernel.SCRIPT.tensor("cut", x, size, side, SQUARE), y -> Kernel.SCRIPT
                .tensor("join", y, size, side, SQUARE)
                .reshape(Tensors.shape(Tensors.batch(-1, grid.shape()))));
    }
}
