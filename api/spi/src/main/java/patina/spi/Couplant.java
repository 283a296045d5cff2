package patina.spi;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The layer between a handheld probe's detectors and its membrane. Places count in metres from the image's centre. It is immutable. */
public final class Couplant {
    private final double speed;
    private final Position apex;
    private final Position normal;
    private final double radius;

    private Couplant(double speed, Position apex, Position normal, double radius) {
        this.speed = Checks.positive("couplant's speed", speed);
        this.apex = apex;
        this.normal = normal.times(1 / Checks.positive("length of the membrane's normal", normal.length()));
        this.radius = Checks.finite("membrane's radius", radius);
    }

    /**
     * Returns a layer of a speed in m/s.
     *
     * @param apex a point of the membrane
     * @param normal the direction there from the couplant into the tissue
     * @param radius the membrane's radius: positive if it bulges into the tissue, negative if it is hollow, and 0 if it is flat
     */
    public static Couplant of(double speed, Position apex, Position normal, double radius) {
        return new Couplant(speed, apex, normal, radius);
    }

    /** Returns its speed in m/s. */
    public double speed() {
        return speed;
    }

    /** Returns a point of the membrane. */
    public Position apex() {
        return apex;
    }

    /** Returns the unit vector there from the couplant into the tissue. */
    public Position normal() {
        return normal;
    }

    /** Returns the membrane's radius in metres: positive if it bulges into the tissue, negative if it is hollow, and 0 if it is flat. */
    public double radius() {
        return radius;
    }

    /** Returns how far below the membrane a place lies, which is negative within the couplant. */
    public double depthOf(Position place) {
        double along = place.minus(apex).dot(normal);
        // Beside and behind its centre, a curved membrane goes on as the probe's wall.
        boolean beyondCentre = (along + radius) * radius < 0;
        return radius == 0 || beyondCentre
                ? along
                : Math.signum(radius) * (place.distanceTo(centre()) - Math.abs(radius));
    }

    /** Returns the point of the membrane that is nearest to a place. */
    public Position onMembrane(Position place) {
        if (radius == 0) {
            return place.minus(normal.times(depthOf(place)));
        }
        Position away = place.minus(centre());
        return centre().plus(away.times(Math.abs(radius) / Math.max(1e-12, away.length())));
    }

    private Position centre() {
        return apex.minus(normal.times(radius));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Couplant that
                && speed == that.speed
                && apex.equals(that.apex)
                && normal.equals(that.normal)
                && radius == that.radius;
    }

    @Override
    public int hashCode() {
        return Objects.hash(speed, apex, normal, radius + 0.0);
    }
}
