package patina.scan;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import patina.spi.Position;

/** Fits a sphere to detectors, or a circle to those that all have z = 0. */
final class Spheres {
    /** The distances from the centre may differ by this part of the radius, or of half the detectors' span. */
    private static final double TOLERANCE = 0.1;

    private Spheres() {}

    /** Returns the centre by linear least squares, if the detectors lie round it. */
    static Optional<Position> centre(List<Position> places, double span) {
        Position mean = places.stream().reduce(Position::plus).orElseThrow().times(1.0 / places.size());
        List<Position> centred =
                places.stream().map(place -> place.minus(mean).times(1 / span)).toList();
        Function<ToDoubleFunction<Position>, Position> moment = weight -> centred.stream()
                .map(p -> p.times(weight.applyAsDouble(p)))
                .reduce(Position::plus)
                .orElseThrow();
        Position x = moment.apply(Position::x);
        Position y = moment.apply(Position::y);
        Position z =
                places.stream().allMatch(place -> place.z() == 0) ? new Position(0, 0, 1) : moment.apply(Position::z);
        Position right = moment.apply(p -> p.dot(p) / 2);
        double determinant = x.dot(y.cross(z));
        if (!(determinant > 1e-12)) {
            return Optional.empty();
        }
        // Cramer's rule.
        Position centre = mean.plus(new Position(right.dot(y.cross(z)), x.dot(right.cross(z)), x.dot(y.cross(right)))
                .times(span / determinant));
        DoubleSummaryStatistics radii =
                places.stream().mapToDouble(centre::distanceTo).summaryStatistics();
        return Optional.of(centre)
                .filter(found -> radii.getMax() - radii.getMin() < TOLERANCE * Math.min(radii.getAverage(), span / 2));
    }
}
