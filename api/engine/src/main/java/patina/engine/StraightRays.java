package patina.engine;

import patina.spi.Position;

/** Integrals along straight lines through a map, which is read linearly between its values. Places are fractional indices, along columns, rows and depth. */
public final class StraightRays {
    /** Outside the map only its edge counts, so steps are so many times as long there. */
    private static final int COARSER_OUTSIDE = 8;

    private final int columns;
    private final int rows;
    private final int layers;
    private final double step;

    /** Takes the shape of the maps, and the length of a step in their cells. */
    public StraightRays(int[] shape, double step) {
        columns = shape[shape.length - 1];
        rows = shape[shape.length - 2];
        layers = shape.length == 3 ? shape[0] : 1;
        this.step = step;
    }

    /** Returns the integral of a map from a place within it to any other, with its edge's values going on beyond it. */
    public double integral(float[] map, Position from, Position to) {
        double inside = share(from, to);
        return part(map, from, to, 0, inside, step) + part(map, from, to, inside, 1, COARSER_OUTSIDE * step);
    }

    /** The same for a map that is zero round its edge. */
    public double within(float[] map, Position from, Position to) {
        return part(map, from, to, 0, share(from, to), step);
    }

    /** Returns where a ray leaves the map for good, or its end. */
    public Position exit(Position from, Position to) {
        return from.plus(to.minus(from).times(share(from, to)));
    }

    /** Gives the weights with which a 2D map that is zero round its edge enters that integral. A cell may come several times. */
    public void weights(Position from, Position to, SparseMatrix.Row row) {
        double inside = share(from, to);
        double length = from.minus(to).length() * inside;
        int steps = (int) Math.ceil(length / step);
        for (int k = 0; k < steps; k++) {
            double t = inside * (k + 0.5) / steps;
            double x = clamp(from.x() + t * (to.x() - from.x()), columns);
            double y = clamp(from.y() + t * (to.y() - from.y()), rows);
            int at = ((int) y) * columns + (int) x;
            double right = x - (int) x;
            double upper = (1 - y + (int) y) * length / steps;
            double lower = length / steps - upper;
            row.add(at, upper * (1 - right));
            row.add(at + 1, upper * right);
            row.add(at + columns, lower * (1 - right));
            row.add(at + columns + 1, lower * right);
        }
    }

    /** Returns a map's value at a place. */
    public double value(float[] map, double x, double y, double z) {
        double depth = clamp(z, layers);
        int layer = ((int) depth) * rows * columns;
        double upper = inLayer(map, layer, clamp(x, columns), clamp(y, rows));
        return layers == 1
                ? upper
                : upper
                        + (depth - (int) depth)
                                * (inLayer(map, layer + rows * columns, clamp(x, columns), clamp(y, rows)) - upper);
    }

    private double inLayer(float[] map, int layer, double x, double y) {
        int at = layer + ((int) y) * columns + (int) x;
        int right = columns > 1 ? 1 : 0;
        int below = rows > 1 ? columns : 0;
        double upper = map[at] + (x - (int) x) * (map[at + right] - map[at]);
        double lower = map[at + below] + (x - (int) x) * (map[at + below + right] - map[at + below]);
        return upper + (y - (int) y) * (lower - upper);
    }

    private double part(float[] map, Position from, Position to, double start, double end, double stride) {
        Position way = to.minus(from);
        double length = way.length() * (end - start);
        int steps = (int) Math.ceil(length / stride);
        double sum = 0;
        for (int k = 0; k < steps; k++) {
            double t = start + (end - start) * (k + 0.5) / steps;
            sum += value(map, from.x() + t * way.x(), from.y() + t * way.y(), from.z() + t * way.z());
        }
        return steps == 0 ? 0 : sum * length / steps;
    }

    /** Returns the share of the way after which a ray has left the map for good. */
    private double share(Position from, Position to) {
        return Math.max(
                0,
                Math.min(
                        leaving(from.x(), to.x(), columns),
                        Math.min(leaving(from.y(), to.y(), rows), leaving(from.z(), to.z(), layers))));
    }

    private static double leaving(double from, double to, int size) {
        return to > size - 1 && to > from
                ? (size - 1 - from) / (to - from)
                : to < 0 && to < from ? from / (from - to) : 1;
    }

    private static double clamp(double index, int size) {
        double last = size - 1.000001;
        return index <= 0 || last < 0 ? 0 : index < last ? index : last;
    }
}
