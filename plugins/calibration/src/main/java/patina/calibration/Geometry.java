package patina.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import patina.engine.Parallel;
import patina.engine.SparseMatrix;
import patina.engine.StraightRays;
import patina.engine.TravelTimes;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;

/** The straight ways from the nodes of an {@link Agreement}'s delays to its detectors, in its pixels. */
final class Geometry {
    /** Maps are held on a grid that has so many cells across the image. */
    static final int CELLS = 48;

    final Setup setup;
    private final List<Position> places;
    private final int rows;
    private final int columns;

    Geometry(Setup setup) {
        this.setup = setup;
        places = setup.sensor().positions(setup.grid());
        rows = DelayModel.nodes(setup.grid().size(0));
        columns = DelayModel.nodes(setup.grid().size(1));
    }

    /** Returns the coarse grid for the maps of an image, with a rim of cells round it. */
    static Grid cells(Grid image) {
        double side = image.pixel() * Math.max(image.size(0), image.size(1)) / CELLS;
        return Grid.of(
                side,
                Arrays.stream(image.shape())
                        .map(size -> (int) Math.ceil(size * image.pixel() / side) + 3)
                        .toArray());
    }

    /** Returns a grid that covers another with pixels some times as wide. */
    static Grid coarser(Grid grid, double factor) {
        return Grid.of(
                factor * grid.pixel(),
                Arrays.stream(grid.shape())
                        .map(size -> (int) Math.ceil(size / factor - 1e-9))
                        .toArray());
    }

    int[] shape() {
        return new int[] {places.size(), rows, columns};
    }

    FloatArray lengths() {
        return FloatArray.generate(
                i -> node(i).minus(places.get(i / (rows * columns))).length()
                        / setup.grid().pixel(),
                shape());
    }

    /** Returns the integrals of a map, on any grid round the same centre, that is zero at its edge. */
    FloatArray integrals(FloatArray map, Grid grid) {
        StraightRays rays = new StraightRays(grid.shape(), Math.max(1, grid.size(0) / 100.0));
        FloatArray sums = FloatArray.zeros(shape());
        forEachRay(
                grid,
                (i, node, place) -> sums.values()[i] = (float) (rays.within(map.values(), node, place)
                        * grid.pixel()
                        / setup.grid().pixel()));
        return sums;
    }

    /** Returns the same for any map on some cells, as one matrix for each detector. Only the cells that a mask has count. */
    List<SparseMatrix> matrices(Grid cells, FloatArray mask) {
        StraightRays rays = new StraightRays(cells.shape(), 1);
        double scale = cells.pixel() / setup.grid().pixel();
        SparseMatrix[] matrices = new SparseMatrix[places.size()];
        Parallel.forEach(matrices.length, d -> {
            Position place = TravelTimes.indexOf(cells, places.get(d));
            matrices[d] = SparseMatrix.of(
                    rows * columns,
                    mask.values().length,
                    (i, row) -> rays.weights(
                            TravelTimes.indexOf(cells, node(i)),
                            place,
                            (cell, weight) -> row.add(cell, scale * weight * mask.values()[cell])));
        });
        return List.of(matrices);
    }

    /** Returns the weights of a table's mean over all detectors and the nodes in the middle third of the image. */
    FloatArray centre() {
        IntPredicate middle = i -> Math.abs(i % columns - (columns - 1) / 2.0) <= Math.max(0.5, columns / 6.0)
                && Math.abs(i / columns % rows - (rows - 1) / 2.0) <= Math.max(0.5, rows / 6.0);
        double weight = 1.0
                / (double) IntStream.range(0, FloatArray.count(shape()))
                        .filter(middle)
                        .count();
        return FloatArray.generate(i -> middle.test(i) ? weight : 0, shape());
    }

    private interface Ray {
        void follow(int index, Position node, Position place);
    }

    private void forEachRay(Grid grid, Ray ray) {
        List<Position> nodes = IntStream.range(0, rows * columns)
                .mapToObj(i -> TravelTimes.indexOf(grid, node(i)))
                .toList();
        Parallel.forEach(places.size(), d -> {
            Position place = TravelTimes.indexOf(grid, places.get(d));
            for (int i = 0; i < nodes.size(); i++) {
                ray.follow(d * nodes.size() + i, nodes.get(i), place);
            }
        });
    }

    /** Returns the place of a table's entry, in metres from the image's centre. */
    private Position node(int index) {
        Grid grid = setup.grid();
        int row = index / columns % rows;
        return new Position(
                        index % columns * DelayModel.SPACING - (grid.size(1) - 1) / 2.0,
                        row * DelayModel.SPACING - (grid.size(0) - 1) / 2.0,
                        0)
                .times(grid.pixel());
    }
}
