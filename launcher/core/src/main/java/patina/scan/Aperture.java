package patina.scan;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.Grid;
import patina.spi.Placement;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.Sensor;

/**
 * The detectors, before an image is placed among them.
 *
 * @param frame the axes that the image will have, round the sensor's middle, in the scanner's coordinates
 * @param places the detectors along those axes, in the file's order
 * @param form what they make
 * @param pitch the distance between neighbours along x, if the form is flat
 * @param pitchY the same along a plane's y
 * @param volume whether the image is a volume
 * @param asked the region that the file asks for
 * @param exact the sensor, if a few numbers describe it
 */
record Aperture(
        Placement frame,
        List<Position> places,
        Form form,
        double pitch,
        double pitchY,
        boolean volume,
        Optional<Region> asked,
        Optional<Sensor> exact) {
    enum Form {
        /** A line over an image, or a plane over a volume, at depth zero. */
        FLAT,
        /** Round the middle. */
        ROUND,
        /** Anything else. */
        OTHER
    }

    /** A box, by its least and its greatest corner. */
    record Region(Position low, Position high) {
        static Region round(List<Position> points) {
            Function<ToDoubleFunction<Position>, DoubleSummaryStatistics> along =
                    axis -> points.stream().mapToDouble(axis).summaryStatistics();
            DoubleSummaryStatistics x = along.apply(Position::x);
            DoubleSummaryStatistics y = along.apply(Position::y);
            DoubleSummaryStatistics z = along.apply(Position::z);
            return new Region(
                    new Position(x.getMin(), y.getMin(), z.getMin()), new Position(x.getMax(), y.getMax(), z.getMax()));
        }

        List<Position> corners() {
            return IntStream.range(0, 8)
                    .mapToObj(i -> new Position(
                            (i & 1) == 0 ? low.x() : high.x(),
                            (i & 2) == 0 ? low.y() : high.y(),
                            i < 4 ? low.z() : high.z()))
                    .toList();
        }

        Optional<Region> overlap(Region other) {
            Position from = round(List.of(low, other.low)).high;
            Position to = round(List.of(high, other.high)).low;
            Region both = new Region(from, to);
            return Optional.of(both)
                    .filter(box -> box.size().x() >= 0
                            && box.size().y() >= 0
                            && box.size().z() >= 0);
        }

        Position centre() {
            return low.plus(high).times(0.5);
        }

        Position size() {
            return high.minus(low);
        }
    }

    /** Returns the aperture of a line, plane or ring, or of positions that count from the image's centre. */
    static Aperture of(Sensor sensor, Placement frame, boolean volume) {
        // On a grid of one row, a line or plane lies at depth zero.
        List<Position> places = sensor.positions(volume ? Grid.of(1, 1, 1, 1) : Grid.of(1, 1, 1));
        return new Aperture(
                frame,
                places,
                sensor instanceof PlanarSensor ? Form.FLAT : Form.ROUND,
                sensor instanceof PlanarSensor planar ? planar.pitch(planar.shape().length - 1) : 0,
                sensor instanceof PlanarSensor planar ? planar.pitch(0) : 0,
                volume,
                Optional.empty(),
                Optional.of(sensor));
    }

    /** Returns this plane with its depth running towards the scanner's origin. A plane hears both its sides alike. */
    Aperture facingTheOrigin() {
        boolean away = frame.inImage(Position.ORIGIN).z() < -1e-3 * pitch;
        Placement turned =
                new Placement(frame.centre(), frame.x(), frame.y(), frame.z().times(away ? -1 : 1));
        return new Aperture(turned, places, form, pitch, pitchY, volume, asked, exact);
    }

    /** Returns a vector's parts in the order of the image's axes: depth or rows first, columns last. */
    List<Double> alongAxes(Position vector) {
        return volume ? List.of(vector.z(), vector.y(), vector.x()) : List.of(vector.y(), vector.x());
    }

    /** Returns the point at a depth under the middle. */
    Position atDepth(double depth) {
        return volume ? new Position(0, 0, depth) : new Position(0, depth, 0);
    }
}
