package patina.operators.kwave;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.engine.Maps;
import patina.engine.Sinc;
import patina.engine.SparseMatrix;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Option;
import patina.spi.Setup;

/** The simulator's grid: the image, enough room to hold the detectors, and the absorbing layer round both. */
final class Domain {
    static final Option<Integer> LAYER =
            Option.integer("layer", 0, 0, 200, "Points of absorbing layer; 0 takes 20 in 2D and 12 in 3D");
    static final Option<Integer> SIDE_LAYER =
            Option.integer("side-layer", 0, 0, 200, "The same for every axis but the first; 0 follows layer");

    private static final double STRENGTH = 2;

    final int[] shape;
    final int points;

    private final Grid grid;
    private final List<double[]> detectors;
    private final int[] layer;
    private final int[] origin;
    private final int[] stride;

    Domain(Context context, Setup setup) {
        grid = setup.grid();
        detectors = setup.detectorIndices();
        int axes = grid.dimensions();
        int first = context.get(LAYER) > 0 ? context.get(LAYER) : axes == 2 ? 20 : 12;
        int side = context.get(SIDE_LAYER) > 0 ? context.get(SIDE_LAYER) : first;
        layer = IntStream.range(0, axes).map(axis -> axis == 0 ? first : side).toArray();
        shape = new int[axes];
        origin = new int[axes];
        for (int axis = 0; axis < axes; axis++) {
            double low = 0;
            double high = grid.size(axis) - 1;
            for (double[] index : detectors) {
                // The first points of the layer hardly absorb, so half of an off-grid kernel may lie in them.
                double reach = Math.abs(index[axis] - Math.rint(index[axis])) < 1e-4 ? -1e-4 : Sinc.REACH / 2.0;
                low = Math.min(low, Math.floor(index[axis] - reach));
                high = Math.max(high, Math.ceil(index[axis] + reach));
            }
            int needed = (int) (high - low) + 1 + 2 * layer[axis];
            shape[axis] = Maps.fastSize(needed);
            origin[axis] = layer[axis] - (int) low + (shape[axis] - needed) / 2;
        }
        points = FloatArray.count(shape);
        stride = IntStream.range(0, axes)
                .map(axis -> FloatArray.count(Arrays.copyOfRange(shape, axis + 1, axes)))
                .toArray();
    }

    int coordinate(int point, int axis) {
        return point / stride[axis] % shape[axis];
    }

    /** Returns the next point along an axis, or the point itself at the edge. */
    int next(int point, int axis) {
        return coordinate(point, axis) + 1 < shape[axis] ? point + stride[axis] : point;
    }

    /** Returns a point's wavenumber along an axis, in FFT order. */
    double wavenumber(int point, int axis) {
        int index = coordinate(point, axis);
        return 2 * Math.PI * (2 * index < shape[axis] ? index : index - shape[axis]) / shape[axis];
    }

    double wavenumber(int point) {
        double square = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            square += Math.pow(wavenumber(point, axis), 2);
        }
        return Math.sqrt(square);
    }

    float[] field(IntToDoubleFunction valueAt) {
        return FloatArray.generate(valueAt, points).values();
    }

    /** Continues a map of the medium, or one value, over the whole domain. */
    float[] extend(FloatArray map) {
        return field(point -> {
            int pixel = 0;
            for (int axis = 0; axis < map.rank(); axis++) {
                pixel = pixel * grid.size(axis)
                        + Math.max(0, Math.min(grid.size(axis) - 1, coordinate(point, axis) - origin[axis]));
            }
            return map.values()[pixel];
        });
    }

    /** Returns the layer's damping for half a step, {@code exp(-2 r d^4 / 2)}, at points shifted along an axis. */
    float[] damping(int axis, double shift, double courant) {
        return field(point -> {
            double place = coordinate(point, axis) + shift;
            double inside = Math.max(layer[axis] - place, place - (shape[axis] - 1 - layer[axis]));
            return Math.exp(-STRENGTH * courant * Math.pow(Math.max(0, inside) / layer[axis], 4) / 2);
        });
    }

    /** Returns the matrix that cuts the image out of a field. */
    SparseMatrix image() {
        return SparseMatrix.of(FloatArray.count(grid.shape()), points, (pixel, row) -> {
            int point = 0;
            int rest = pixel;
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                point += (rest % grid.size(axis) + origin[axis]) * stride[axis];
                rest /= grid.size(axis);
            }
            row.add(point, 1);
        });
    }

    /** Returns the matrix that reads a field at the detectors, by band-limited interpolation. */
    SparseMatrix detectors() {
        return SparseMatrix.of(
                detectors.size(), points, (detector, row) -> interpolate(detectors.get(detector), 0, row));
    }

    private void interpolate(double[] index, int axis, SparseMatrix.Row row) {
        if (axis == shape.length) {
            row.add(0, 1);
            return;
        }
        Sinc.weights(
                index[axis] + origin[axis],
                shape[axis],
                1,
                (at, weight) -> interpolate(
                        index, axis + 1, (point, rest) -> row.add(point + at * stride[axis], weight * rest)));
    }

    /** Returns the point nearest to each detector. */
    int[] nearestPoints() {
        return detectors.stream()
                .mapToInt(index -> IntStream.range(0, shape.length)
                        .map(axis -> ((int) Math.round(index[axis]) + origin[axis]) * stride[axis])
                        .sum())
                .toArray();
    }
}
