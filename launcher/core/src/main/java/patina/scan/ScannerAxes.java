package patina.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.spi.Placement;
import patina.spi.Position;

/**
 * Finds the axes of the image from a scanner's own coordinates. They depend on where the detectors are, and not on their
 * order or on the origin.
 */
final class ScannerAxes {
    private static final List<Position> AXES =
            List.of(Placement.IDENTITY.x(), Placement.IDENTITY.y(), Placement.IDENTITY.z());

    /** Detectors make a line, or lie in a plane, if none strays by more than these parts of their span. */
    private static final double OFF_LINE = 0.01;

    private static final double OFF_PLANE = 0.003;

    private final List<Position> positions;
    private final List<Position> corners;
    private final Position middle;
    private final Position longest;

    private ScannerAxes(List<Position> positions, List<Position> view) {
        this.positions = positions;
        corners = view.size() != 2 ? List.of() : Aperture.Region.round(view).corners();
        middle = Aperture.Region.round(positions).centre();
        Position end = farthest(middle::distanceTo);
        longest = farthest(end::distanceTo).minus(end);
    }

    /** Returns the aperture for an image of so many axes. Without that, it is a volume wherever no 2D image would do. */
    static Aperture infer(List<Position> positions, List<Position> view, Optional<Integer> dimensions) {
        return new ScannerAxes(positions, view)
                .infer(dimensions.equals(Optional.of(3)), dimensions.equals(Optional.of(2)));
    }

    /** Tells whether a table's positions differ in every coordinate. */
    static boolean isSpatial(List<Position> positions) {
        Position spread = Aperture.Region.round(positions).size();
        return Math.min(spread.x(), Math.min(spread.y(), spread.z()))
                > 1e-3 * Math.max(spread.x(), Math.max(spread.y(), spread.z()));
    }

    /** Tells whether most detectors have near neighbours in two directions, as those along a curve have not. */
    static boolean coverAnArea(List<Position> positions) {
        int tried = Math.min(positions.size(), 32);
        long surrounded = IntStream.range(0, tried)
                .mapToObj(i -> positions.get((int) ((long) i * positions.size() / tried)))
                .map(place -> positions.stream()
                        .map(other -> other.minus(place))
                        .filter(offset -> offset.length() > 0)
                        .sorted(Comparator.comparingDouble(Position::length))
                        .limit(positions.size() < 48 ? 4 : 8)
                        .map(ScannerAxes::unit)
                        .toList())
                .filter(ways ->
                        ways.stream().anyMatch(way -> way.cross(ways.get(0)).length() > 0.85))
                .count();
        return positions.size() >= 16 && surrounded > 0.75 * tried;
    }

    /** Drops the coordinate in which a table's positions do not differ, and keeps their origin. */
    static List<Position> flattened(List<Position> positions) {
        Position spread = Aperture.Region.round(positions).size();
        double least = 1e-3 * Math.max(spread.x(), Math.max(spread.y(), spread.z()));
        // A table of x and y alone has its depth in y.
        boolean onlyY = spread.z() == 0
                && positions.get(0).z() == 0
                && Math.abs(positions.get(0).y()) > least;
        UnaryOperator<Position> flatten;
        if (spread.y() <= least && !onlyY) {
            flatten = p -> new Position(p.x(), p.z(), 0);
        } else if (spread.x() <= least && spread.z() > least) {
            flatten = p -> new Position(p.y(), p.z(), 0);
        } else if (spread.z() <= least) {
            flatten = p -> new Position(p.x(), p.y(), 0);
        } else {
            throw notFlat();
        }
        return positions.stream().map(flatten).toList();
    }

    private Aperture infer(boolean volume, boolean image) {
        double span = longest.length();
        Position along = span == 0 ? AXES.get(0) : rising(longest);
        Position start = farthest(middle::distanceTo);
        Position aside =
                without(farthest(p -> without(p.minus(start), along).length()).minus(start), along);
        if (aside.length() <= OFF_LINE * span) {
            return volume ? scattered() : line(along, start);
        }
        Position normal = rising(along.cross(aside));
        if (positions.stream().anyMatch(p -> Math.abs(p.minus(start).dot(normal)) > OFF_PLANE * span)) {
            if (image) {
                throw notFlat();
            }
            return scattered();
        }
        List<Position> others =
                AXES.stream().filter(axis -> !axis.equals(nearestAxis(normal))).toList();
        Position x = unit(without(others.get(0), normal));
        Position y = unit(without(without(others.get(1), normal), x));
        Optional<Aperture> array = planarArray(start, x, y, normal, image);
        if (array.isPresent()) {
            return array.get();
        }
        boolean viewsAside =
                !corners.isEmpty() && Math.abs(viewCentre().minus(start).dot(normal)) > 0.05 * span;
        if (image && viewsAside) {
            throw new InputException(
                    "The file's field of view lies outside the detectors' plane, so they make no 2D image of it. Give a --size of three axes.");
        }
        return volume || viewsAside ? scattered() : inPlane(new Placement(start, x, y, x.cross(y)));
    }

    /** Depth runs towards the field of view; without one, along z as is the custom. */
    private Aperture line(Position along, Position start) {
        Position towards =
                corners.isEmpty() ? Position.ORIGIN : without(viewCentre().minus(start), along);
        Position size = corners.isEmpty()
                ? Position.ORIGIN
                : Aperture.Region.round(corners).size();
        Position depth;
        if (towards.length() > OFF_LINE * size.length()) {
            // A field of view that is thick across the image's plane must not tilt that plane.
            depth = along.equals(nearestAxis(along))
                    ? nearestAxis(towards).times(Math.signum(towards.dot(nearestAxis(towards))))
                    : unit(towards);
        } else {
            depth = unit(without(
                    Stream.of(2, 1, 0)
                            .map(AXES::get)
                            .filter(axis -> !axis.equals(nearestAxis(along)))
                            .max(Comparator.comparingDouble(size::dot))
                            .orElseThrow(),
                    along));
        }
        return flat(new Placement(start, along, depth, along.cross(depth)), false);
    }

    /** Returns the aperture of detectors that fill the rows and columns of a plane, or are spread over one that has a volume under it. */
    private Optional<Aperture> planarArray(Position corner, Position x, Position y, Position normal, boolean image) {
        boolean behind = !corners.isEmpty() && viewCentre().minus(corner).dot(normal) < 0;
        Position depth = behind ? normal.times(-1) : normal;
        // Among few of a grid's points, the nearest to any one may lie aslant.
        Placement axes = IntStream.range(0, Math.min(positions.size(), 32))
                .mapToObj(i -> towardsNearest(i == 0 ? corner : positions.get(i)))
                .map(step -> Math.abs(step.dot(x)) >= Math.abs(step.dot(y)) ? step : normal.cross(step))
                .map(across -> snapped(across.times(Math.signum(across.dot(x)))))
                .distinct()
                .map(columns -> new Placement(corner, columns, unit(without(y, columns)), depth))
                .min(Comparator.comparingDouble(this::crossings))
                .orElseThrow();
        boolean filled = Math.min(levels(axes.x()).size(), levels(axes.y()).size()) >= 3
                && 0.75 * crossings(axes) <= positions.size();
        if (!filled && (image || !coverAnArea(positions))) {
            return Optional.empty();
        } else if (filled || (liesOnGrid(axes.x()) && liesOnGrid(axes.y()))) {
            return Optional.of(flat(axes, true));
        }
        Placement plain = new Placement(corner, x, y, depth);
        Aperture.Region box = Aperture.Region.round(seenFrom(plain, true));
        double spacing = Math.sqrt(box.size().x() * box.size().y() / positions.size());
        return Optional.of(aperture(
                        plain.centredOn(plain.locate(box.centre())), Aperture.Form.FLAT, spacing, spacing, true))
                .filter(spread -> corners.isEmpty());
    }

    private Position towardsNearest(Position place) {
        return unit(positions.stream()
                .map(other -> other.minus(place))
                .filter(offset -> offset.length() > 0)
                .min(Comparator.comparingDouble(Position::length))
                .orElseThrow());
    }

    /** Returns the number of places where the detectors' rows and columns cross. */
    private double crossings(Placement axes) {
        return (double) levels(axes.x()).size() * levels(axes.y()).size();
    }

    private boolean liesOnGrid(Position direction) {
        List<Double> levels = levels(direction);
        double pitch = pitch(direction);
        return levels.stream()
                .allMatch(level -> Math.abs(Math.IEEEremainder(level - levels.get(0), pitch)) < 0.02 * pitch);
    }

    private Aperture flat(Placement axes, boolean volume) {
        Placement frame = axes.centredOn(
                axes.locate(Aperture.Region.round(seenFrom(axes, volume)).centre()));
        double pitch = pitch(axes.x());
        double pitchY = volume ? pitch(axes.y()) : pitch;
        // Rounding in the positions must not make two pitches of one.
        return aperture(
                frame,
                pitch > 0 ? Aperture.Form.FLAT : Aperture.Form.OTHER,
                pitch,
                Math.abs(pitchY - pitch) < 1e-4 * pitch ? pitch : pitchY,
                volume);
    }

    /** Returns the usual distance between the detectors' rows across a direction, or 0 if there is one row. */
    private double pitch(Position direction) {
        List<Double> levels = levels(direction);
        double[] gaps = IntStream.range(1, levels.size())
                .mapToDouble(i -> levels.get(i) - levels.get(i - 1))
                .sorted()
                .toArray();
        double span = levels.get(levels.size() - 1) - levels.get(0);
        return gaps.length == 0 ? 0 : span / Math.rint(span / gaps[(gaps.length - 1) / 2]);
    }

    /** The middle is the centre of the circle that fits best, if one fits, and else that of the detectors' box. */
    private Aperture inPlane(Placement axes) {
        List<Position> places = seenFrom(axes, false);
        Optional<Position> centre = Spheres.centre(places, longest.length());
        return aperture(
                axes.centredOn(
                        axes.locate(centre.orElse(Aperture.Region.round(places).centre()))),
                centre.isPresent() ? Aperture.Form.ROUND : Aperture.Form.OTHER,
                0,
                0,
                false);
    }

    /** The middle is the centre of a sphere or a bowl, and else that of the detectors' box. */
    private Aperture scattered() {
        Optional<Position> centre = Spheres.centre(positions, longest.length());
        return aperture(
                Placement.IDENTITY.centredOn(centre.orElse(middle)),
                centre.isPresent() ? Aperture.Form.ROUND : Aperture.Form.OTHER,
                0,
                0,
                true);
    }

    private Aperture aperture(Placement frame, Aperture.Form form, double pitch, double pitchY, boolean volume) {
        double least = 1e-6 * longest.length();
        Optional<Aperture.Region> asked = Optional.of(corners)
                .filter(all -> !all.isEmpty())
                .map(all -> Aperture.Region.round(
                        all.stream().map(corner -> seen(frame, corner, volume)).toList()))
                .filter(box -> box.size().x() > least
                        && box.size().y() > least
                        && (!volume || box.size().z() > least));
        return new Aperture(frame, seenFrom(frame, volume), form, pitch, pitchY, volume, asked, Optional.empty());
    }

    /** Returns the detectors' distinct coordinates along a direction, in rising order. */
    private List<Double> levels(Position direction) {
        List<Double> levels = new ArrayList<>();
        // In a plane, rows are far fewer than points, and the rounding of a large one would split them.
        double least = 0.1 * longest.length() / Math.min(positions.size(), 2048);
        for (double value :
                positions.stream().mapToDouble(direction::dot).sorted().toArray()) {
            if (levels.isEmpty() || value - levels.get(levels.size() - 1) > least) {
                levels.add(value);
            }
        }
        return levels;
    }

    private List<Position> seenFrom(Placement frame, boolean volume) {
        return positions.stream().map(p -> seen(frame, p, volume)).toList();
    }

    private static Position seen(Placement frame, Position place, boolean volume) {
        Position local = frame.inImage(place);
        return volume ? local : new Position(local.x(), local.y(), 0);
    }

    private Position viewCentre() {
        return Aperture.Region.round(corners).centre();
    }

    private Position farthest(ToDoubleFunction<Position> measure) {
        return Collections.max(positions, Comparator.comparingDouble(measure));
    }

    private static Position without(Position vector, Position direction) {
        return vector.minus(direction.times(vector.dot(direction)));
    }

    private static Position unit(Position vector) {
        return vector.times(1 / vector.length());
    }

    private static Position nearestAxis(Position vector) {
        return Collections.max(AXES, Comparator.comparingDouble(axis -> Math.abs(axis.dot(vector))));
    }

    /** Returns the unit vector along a direction whose largest part is positive. */
    private static Position rising(Position vector) {
        return snapped(unit(vector).times(Math.signum(vector.dot(nearestAxis(vector)))));
    }

    /** Rounding in the positions must not turn a direction off an axis. */
    private static Position snapped(Position direction) {
        return direction.distanceTo(nearestAxis(direction)) < OFF_PLANE ? nearestAxis(direction) : direction;
    }

    private static InputException notFlat() {
        return new InputException(
                "The detectors lie in no plane, so they make no 2D image. Give a --size of three axes.");
    }
}
