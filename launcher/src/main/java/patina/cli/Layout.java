package patina.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.io.Scan;

/**
 * The kind of sensor that a list of positions makes.
 *
 * @param sensor the sensor, in the coordinates of the image
 * @param extent the height and width in metres of the region that the file asks for, or an empty list
 */
record Layout(Sensor sensor, List<Double> extent) {
    /** Positions may stray from an ideal line or circle by this fraction of their spacing. */
    private static final double TOLERANCE = 0.02;

    /** Takes positions from the image centre as they are, as a ring if they lie on one. */
    static Sensor centred(List<Position> positions, boolean volume) {
        if (volume) {
            return PointSensor.of(positions);
        }
        List<Position> flat = positions.stream().map(flattening(positions)).toList();
        return ring(flat)
                .filter(circle -> Math.hypot(circle.centre.x(), circle.centre.y()) < TOLERANCE * spacing(flat))
                .<Sensor>map(Circle::sensor)
                .orElseGet(() -> PointSensor.of(flat));
    }

    /** Infers the sensor from a scanner's own coordinates. The image is centred on a ring, or else on the field of view. */
    static Layout infer(Scan scan) {
        UnaryOperator<Position> flatten = flattening(scan.positions());
        List<Position> flat = scan.positions().stream().map(flatten).toList();
        List<Position> view = scan.fieldOfView().stream().map(flatten).toList();
        boolean viewed = view.size() == 2
                && view.get(0).x() != view.get(1).x()
                && view.get(0).y() != view.get(1).y();
        Position head = flat.get(0);
        Position tail = flat.get(flat.size() - 1);
        Position middle = between(head, tail, 0.5);
        if (flat.size() > 1
                && strays(flat, i -> between(head, tail, (double) i / (flat.size() - 1))) < TOLERANCE * spacing(flat)) {
            Sensor line = PlanarSensor.line(flat.size(), head.distanceTo(tail) / (flat.size() - 1));
            List<Double> reach = viewed ? reach(view, middle) : List.of();
            boolean alongX = Math.abs(tail.y() - head.y()) < TOLERANCE * spacing(flat);
            return new Layout(line, viewed && alongX ? List.of(reach.get(0) / 2, reach.get(1)) : List.of());
        }
        Optional<Circle> ring = ring(flat);
        Position centre = ring.map(Circle::centre)
                .orElse(viewed ? between(view.get(0), view.get(1), 0.5) : new Position(0, 0, 0));
        Sensor sensor = ring.<Sensor>map(Circle::sensor)
                .orElseGet(() -> PointSensor.of(flat.stream()
                        .map(p -> new Position(p.x() - centre.x(), p.y() - centre.y(), 0))
                        .toList()));
        return new Layout(sensor, viewed ? reach(view, centre) : List.of());
    }

    /** Returns the height and width of the least box round a centre that holds the corners. */
    private static List<Double> reach(List<Position> corners, Position centre) {
        return Stream.<ToDoubleFunction<Position>>of(p -> p.y() - centre.y(), p -> p.x() - centre.x())
                .map(offset -> 2
                        * corners.stream()
                                .mapToDouble(offset)
                                .map(Math::abs)
                                .max()
                                .orElseThrow())
                .toList();
    }

    /** Drops the coordinate in which the detectors do not differ. For a line along x that is y, as depth is z by custom. */
    private static UnaryOperator<Position> flattening(List<Position> positions) {
        double[] spread = Stream.<ToDoubleFunction<Position>>of(Position::x, Position::y, Position::z)
                .map(axis -> positions.stream().mapToDouble(axis).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray();
        double least = 1e-3 * Arrays.stream(spread).max().orElseThrow();
        if (spread[1] <= least) {
            // A table of x and y alone has its depth in y.
            boolean depthInY = spread[2] == 0
                    && positions.get(0).z() == 0
                    && Math.abs(positions.get(0).y()) > least;
            return depthInY ? p -> new Position(p.x(), p.y(), 0) : p -> new Position(p.x(), p.z(), 0);
        } else if (spread[0] <= least && spread[2] > least) {
            return p -> new Position(p.y(), p.z(), 0);
        } else if (spread[2] <= least) {
            return p -> new Position(p.x(), p.y(), 0);
        }
        throw new InputException(
                "The detectors lie in no plane of two axes, so they make no 2D image. Give --sensor FILE with a --size of three axes.");
    }

    private record Circle(Position centre, RingSensor sensor) {}

    /** Fits the circle through three well-spread detectors, and accepts it if all lie on it in even steps. */
    private static Optional<Circle> ring(List<Position> flat) {
        int n = flat.size();
        Position a = flat.get(0);
        Position b = flat.get(n / 3);
        Position c = flat.get(2 * n / 3);
        double area = 2 * ((b.x() - a.x()) * (c.y() - a.y()) - (c.x() - a.x()) * (b.y() - a.y()));
        if (n < 4 || Math.abs(area) <= 1e-4 * Math.pow(a.distanceTo(c), 2)) {
            return Optional.empty();
        }
        double bb = Math.pow(a.distanceTo(b), 2);
        double cc = Math.pow(a.distanceTo(c), 2);
        Position centre = new Position(
                a.x() + ((c.y() - a.y()) * bb - (b.y() - a.y()) * cc) / area,
                a.y() + ((b.x() - a.x()) * cc - (c.x() - a.x()) * bb) / area,
                0);
        double radius = centre.distanceTo(a);
        IntToDoubleFunction angle =
                i -> Math.atan2(flat.get(i).y() - centre.y(), flat.get(i).x() - centre.x());
        double step = IntStream.range(1, n)
                .mapToDouble(i -> Math.IEEEremainder(angle.applyAsDouble(i) - angle.applyAsDouble(i - 1), 2 * Math.PI))
                .average()
                .orElseThrow();
        double start = angle.applyAsDouble(0);
        double stray = strays(
                flat,
                i -> new Position(
                        centre.x() + radius * Math.cos(start + i * step),
                        centre.y() + radius * Math.sin(start + i * step),
                        0));
        boolean fits =
                stray < Math.min(TOLERANCE * spacing(flat), 2e-4 * radius) && Math.abs(n * step) < 2 * Math.PI + 1e-3;
        return fits
                ? Optional.of(new Circle(
                        centre,
                        RingSensor.arc(
                                n, radius, start, Math.copySign(Math.min(2 * Math.PI, Math.abs(n * step)), step))))
                : Optional.empty();
    }

    private static double strays(List<Position> positions, IntFunction<Position> ideal) {
        return IntStream.range(0, positions.size())
                .mapToDouble(i -> positions.get(i).distanceTo(ideal.apply(i)))
                .max()
                .orElseThrow();
    }

    private static double spacing(List<Position> positions) {
        return positions.get(0).distanceTo(positions.get(1));
    }

    private static Position between(Position from, Position to, double fraction) {
        return new Position(from.x() + fraction * (to.x() - from.x()), from.y() + fraction * (to.y() - from.y()), 0);
    }
}
