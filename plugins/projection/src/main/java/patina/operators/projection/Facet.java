package patina.operators.projection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import patina.engine.Parallel;
import patina.engine.TravelTimes;
import patina.spi.Position;
import patina.spi.Setup;

/**
 * A detector, and the piece of sensor that it stands for. A pixel at the offset r has the weight {@code |even + normal . r|}.
 * The piece follows from the nearest neighbours alone, so the order of the detectors does not matter.
 *
 * @param place the detector's fractional index along columns, rows and depth
 * @param normal the piece's normal, as long as the piece is large, in pixels
 * @param even the weight that does not depend on the direction
 */
record Facet(Position place, Position normal, double even) {
    /** Detectors closer than this many pixels are in one place. */
    private static final double SAME = 1e-6;

    /** A second neighbour spans a surface with the first if the cosine between them is below this. */
    private static final double ACROSS = 0.8;

    /** Returns detectors that weight every pixel by 1. */
    static List<Facet> points(Setup setup) {
        return places(setup).stream()
                .map(place -> new Facet(place, Position.ORIGIN, 1))
                .toList();
    }

    /** Returns the pieces of a curve round an image, or of a surface round a volume. */
    static List<Facet> pieces(Setup setup) {
        List<Position> places = places(setup);
        Position centre = TravelTimes.indexOf(setup.grid(), Position.ORIGIN);
        Facet[] facets = new Facet[places.size()];
        Parallel.forEach(facets.length, d -> {
            Position place = places.get(d);
            List<Position> others = new ArrayList<>(facets.length);
            for (Position other : places) {
                Position offset = other.minus(place);
                if (offset.dot(offset) > SAME * SAME) {
                    others.add(offset);
                }
            }
            Position inwards = centre.minus(place).plus(new Position(SAME, 0, 0));
            inwards = inwards.times(1 / inwards.length());
            Position normal = others.isEmpty()
                    ? inwards
                    : setup.grid().dimensions() == 2 ? ofCurve(others) : ofSurface(others, inwards);
            facets[d] = new Facet(place, normal.times(others.isEmpty() ? 1 : 1.0 / (facets.length - others.size())), 0);
        });
        return List.of(facets);
    }

    /** Returns the angle, or in a volume the solid angle, under which a place sees some pieces. */
    static double angle(List<Facet> facets, Position from, int dimensions) {
        double sum = 0;
        for (Facet facet : facets) {
            Position offset = from.minus(facet.place);
            // A surface's piece is no point to a voxel right above it.
            double square = offset.dot(offset) + (dimensions == 2 ? 1e-9 : facet.normal.length() / 4);
            sum += Math.abs(facet.normal.dot(offset)) / (dimensions == 2 ? square : square * Math.sqrt(square));
        }
        return sum;
    }

    private static List<Position> places(Setup setup) {
        return setup.sensor().positions(setup.grid()).stream()
                .map(position -> TravelTimes.indexOf(setup.grid(), position))
                .toList();
    }

    /** The tangent is the mean direction to the neighbours; doubling the angles makes both sides count alike. */
    private static Position ofCurve(List<Position> others) {
        double nearest = nearest(others, offset -> true).length();
        double cos = 0;
        double sin = 0;
        for (Position offset : others) {
            double square = offset.dot(offset);
            if (square < 9 * nearest * nearest) {
                double weight = (3 * nearest - Math.sqrt(square)) / square;
                cos += (offset.x() * offset.x() - offset.y() * offset.y()) * weight;
                sin += 2 * offset.x() * offset.y() * weight;
            }
        }
        double tangent = Math.atan2(sin, cos) / 2;
        return new Position(-Math.sin(tangent), Math.cos(tangent), 0).times(nearest);
    }

    /** The nearest neighbours in two directions span a cell of any lattice, whatever its pitches. A lone row faces inwards. */
    private static Position ofSurface(List<Position> others, Position inwards) {
        Position first = nearest(others, offset -> true);
        Position second =
                nearest(others, offset -> Math.abs(offset.dot(first)) < ACROSS * offset.length() * first.length());
        return second.length() > 0
                ? first.cross(second)
                : inwards.times(first.dot(first)).minus(first.times(first.dot(inwards)));
    }

    /** Returns the shortest of the offsets that pass a test, or zero. */
    private static Position nearest(List<Position> others, Predicate<Position> wanted) {
        Position best = Position.ORIGIN;
        double least = Double.MAX_VALUE;
        for (Position offset : others) {
            if (offset.dot(offset) < least && wanted.test(offset)) {
                best = offset;
                least = offset.dot(offset);
            }
        }
        return best;
    }
}
