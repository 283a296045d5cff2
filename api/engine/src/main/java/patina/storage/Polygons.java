package patina.storage;

import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import patina.spi.Position;

/** Closed outlines as areas. The rings of one polygon enclose what an odd number of them does. */
public final class Polygons {
    private Polygons() {}

    /** Returns the row-major indices of the pixels that an odd number of some rings enclose. Pixels have their centres at whole x and y. */
    public static BitSet fill(List<List<Position>> rings, int rows, int columns) {
        // Each edge flips the first pixel of each row that lies on or beyond it. A sweep along the rows then adds up
        // the flips.
        BitSet flips = new BitSet();
        for (List<Position> ring : rings) {
            for (int i = 0; i < ring.size(); i++) {
                Position from = ring.get(i);
                Position to = ring.get((i + 1) % ring.size());
                double end = Math.min(rows, Math.max(from.y(), to.y()));
                for (int row = (int) Math.max(0, Math.ceil(Math.min(from.y(), to.y()))); row < end; row++) {
                    double x = from.x() + (row - from.y()) * (to.x() - from.x()) / (to.y() - from.y());
                    flips.flip(row * columns + (int) Math.max(0, Math.min(columns, Math.ceil(x))));
                }
            }
        }
        BitSet inside = new BitSet();
        for (int from = flips.nextSetBit(0); from >= 0; ) {
            int to = flips.nextSetBit(from + 1);
            inside.set(from, to);
            from = flips.nextSetBit(to + 1);
        }
        return inside;
    }

    /** Returns rings that enclose what any of some polygons does. Polygons whose boxes lie apart keep their own. */
    static List<List<Position>> union(List<List<List<Position>>> polygons) {
        List<Path2D> paths = polygons.stream().map(Polygons::path).toList();
        List<Rectangle2D> boxes = paths.stream().map(Path2D::getBounds2D).toList();
        List<List<Position>> rings = new ArrayList<>();
        List<Area> touching = new ArrayList<>();
        for (int i = 0; i < paths.size(); i++) {
            int own = i;
            if (IntStream.range(0, boxes.size())
                    .anyMatch(other -> other != own && boxes.get(other).intersects(boxes.get(own)))) {
                touching.add(new Area(paths.get(i)));
            } else {
                rings.addAll(polygons.get(i));
            }
        }
        double[] at = new double[6];
        for (PathIterator edge = joined(touching).getPathIterator(null); !edge.isDone(); edge.next()) {
            int kind = edge.currentSegment(at);
            if (kind == PathIterator.SEG_MOVETO) {
                rings.add(new ArrayList<>());
            }
            if (kind != PathIterator.SEG_CLOSE) {
                rings.get(rings.size() - 1).add(new Position(at[0], at[1], 0));
            }
        }
        return rings;
    }

    /** Halves are joined first, so that no area is passed over once for each of the others. */
    private static Area joined(List<Area> areas) {
        if (areas.size() < 2) {
            return areas.isEmpty() ? new Area() : areas.get(0);
        }
        Area first = joined(areas.subList(0, areas.size() / 2));
        first.add(joined(areas.subList(areas.size() / 2, areas.size())));
        return first;
    }

    /** Sorts rings into polygons, each an outer ring followed by its holes. Rings that cross stay in one polygon, whose odd rule keeps their meaning. */
    static List<List<List<Position>>> parts(List<List<Position>> rings) {
        List<Path2D> paths = rings.stream().map(ring -> path(List.of(ring))).toList();
        List<Rectangle2D> boxes = paths.stream().map(Path2D::getBounds2D).toList();
        List<List<Integer>> round = new ArrayList<>();
        for (int i = 0; i < rings.size(); i++) {
            List<Integer> own = new ArrayList<>();
            for (int other = 0; other < rings.size(); other++) {
                if (other != i && boxes.get(other).intersects(boxes.get(i))) {
                    Area outside = new Area(paths.get(i));
                    outside.subtract(new Area(paths.get(other)));
                    Area beyond = new Area(paths.get(other));
                    beyond.subtract(new Area(paths.get(i)));
                    Area common = new Area(paths.get(i));
                    common.intersect(new Area(paths.get(other)));
                    if (!common.isEmpty() && outside.isEmpty() == beyond.isEmpty()) {
                        return List.of(rings);
                    } else if (!common.isEmpty() && outside.isEmpty()) {
                        own.add(other);
                    }
                }
            }
            round.add(own);
        }
        return IntStream.range(0, rings.size())
                .filter(outer -> round.get(outer).size() % 2 == 0)
                .mapToObj(outer -> IntStream.concat(
                                IntStream.of(outer),
                                IntStream.range(0, rings.size())
                                        .filter(hole -> round.get(hole).contains(outer)
                                                && round.get(hole).size()
                                                        == round.get(outer).size() + 1))
                        .mapToObj(rings::get)
                        .toList())
                .toList();
    }

    private static Path2D path(List<List<Position>> rings) {
        Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        for (List<Position> ring : rings) {
            if (!ring.isEmpty()) {
                path.moveTo(ring.get(0).x(), ring.get(0).y());
                ring.stream().skip(1).forEach(at -> path.lineTo(at.x(), at.y()));
                path.closePath();
            }
        }
        return path;
    }
}
