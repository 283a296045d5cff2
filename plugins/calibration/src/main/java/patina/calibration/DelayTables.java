package patina.calibration;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.engine.Parallel;
import patina.engine.Pictures;
import patina.engine.SparseMatrix;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** The delays that a unit of slowness in each of the {@link BodyMaps} gives one {@link Agreement}. Each is made when it is first needed. */
final class DelayTables {
    /** The delays of a slowness that is everywhere. */
    final FloatArray lengths;

    private final BodyMaps maps;
    private final Geometry geometry;
    private final FloatArray centre;
    private final IdentityHashMap<FloatArray, FloatArray> integrals = new IdentityHashMap<>();
    private List<SparseMatrix> rays = List.of();
    private @Nullable FloatArray cellShares;

    DelayTables(BodyMaps maps, Setup setup) {
        this.maps = maps;
        geometry = new Geometry(setup);
        lengths = geometry.lengths();
        centre = geometry.centre();
    }

    /** Returns the delays of a shape on the maps' grid. */
    FloatArray of(FloatArray shape) {
        return integrals.computeIfAbsent(
                shape, own -> own.isZero() ? FloatArray.zeros(lengths.shape()) : geometry.integrals(own, maps.grid));
    }

    /** Returns the delays of a slowness on the cells inside the body. */
    FloatArray ofCells(FloatArray slowness) {
        FloatArray delays = FloatArray.zeros(lengths.shape());
        List<SparseMatrix> own = rays();
        int each = delays.values().length / own.size();
        Parallel.forEach(own.size(), d -> own.get(d).multiply(slowness.values(), delays.values(), d * each));
        return delays;
    }

    /** Applies the transpose of {@link #ofCells}. */
    FloatArray toCells(FloatArray table) {
        FloatArray sums = FloatArray.zeros(maps.cells.shape());
        List<SparseMatrix> own = rays();
        int each = table.values().length / own.size();
        IntStream.range(0, own.size()).forEach(d -> own.get(d).addTransposed(table.values(), d * each, sums.values()));
        return sums;
    }

    /** Returns the share of the way from the image's middle to the detectors that lies in a shape, on average. */
    double share(FloatArray shape) {
        return Pictures.dot(centre, of(shape)) / Pictures.dot(centre, lengths);
    }

    /** Returns the same for each cell inside the body. */
    FloatArray sharesOfCells() {
        if (cellShares == null) {
            double whole = Pictures.dot(centre, lengths);
            cellShares = toCells(FloatArray.generate(i -> centre.values()[i] / whole, centre.shape()));
        }
        return cellShares;
    }

    /** Returns the mean length in metres of the way from the image's middle to the detectors. */
    double meanLength() {
        return Pictures.dot(centre, lengths) * geometry.setup.grid().pixel();
    }

    private List<SparseMatrix> rays() {
        if (rays.isEmpty()) {
            rays = geometry.matrices(maps.cells, maps.insideCells);
        }
        return rays;
    }
}
