package patina.spi;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Evenly spaced detectors on a circle or an arc around the image centre. Angles turn from +column towards +row. */
public final class RingSensor implements Sensor {
    private final int detectors;
    private final double radius;
    private final double startAngle;
    private final double arc;

    private RingSensor(int detectors, double radius, double startAngle, double arc) {
        if (arc == 0 || !(Math.abs(arc) <= 2 * Math.PI + 1e-6)) {
            throw new InputException(
                    "The arc is %s degrees; give one of at most 360 that is not 0.", Checks.brief(Math.toDegrees(arc)));
        }
        this.detectors = Checks.count("detectors", detectors);
        this.radius = Checks.positive("radius", radius);
        this.startAngle = Checks.finite("start angle", startAngle);
        this.arc = arc;
    }

    /** Returns a full ring of a radius in metres, whose first detector is at angle zero. */
    public static RingSensor ring(int detectors, double radius) {
        return new RingSensor(detectors, radius, 0, 2 * Math.PI);
    }

    /** Returns an arc with detector {@code k} at {@code startAngle + k * arc / detectors}; {@code arc} may be negative. The radius is in metres, and both angles are in radians. */
    public static RingSensor arc(int detectors, double radius, double startAngle, double arc) {
        return new RingSensor(detectors, radius, startAngle, arc);
    }

    /** Returns the radius in metres. */
    public double radius() {
        return radius;
    }

    /** Returns the angle of detector {@code k} in radians. */
    public double angle(int k) {
        return startAngle + k * arc / detectors;
    }

    /** Returns the signed angle that the detectors cover, in radians. */
    public double span() {
        return arc;
    }

    @Override
    public String kind() {
        return "ring";
    }

    @Override
    public int[] shape() {
        return new int[] {detectors};
    }

    @Override
    public List<Position> positions(Grid grid) {
        return IntStream.range(0, detectors)
                .mapToObj(k -> new Position(radius * Math.cos(angle(k)), radius * Math.sin(angle(k)), 0))
                .toList();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "ring of %d detectors, radius %s mm, %s degrees from %s",
                detectors,
                Checks.brief(radius * 1e3),
                Checks.brief(Math.toDegrees(arc)),
                Checks.brief(Math.toDegrees(startAngle)));
    }
}
