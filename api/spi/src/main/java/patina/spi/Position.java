package patina.spi;

/**
 * A place in metres, or a direction. In a {@link Setup} it counts from the centre of the image.
 *
 * @param x along the columns
 * @param y along the rows of an image, or the middle axis of a volume
 * @param z along the depth of a volume; zero in an image
 */
public record Position(double x, double y, double z) {
    /** Zero along every axis. */
    public static final Position ORIGIN = new Position(0, 0, 0);

    /** Refuses coordinates that are not finite. */
    public Position {
        Checks.finite("sum of a position's coordinates", x + y + z);
    }

    /** Returns the distance to another position in metres. */
    public double distanceTo(Position other) {
        return Math.hypot(Math.hypot(x - other.x, y - other.y), z - other.z);
    }

    /** Returns the sum of two vectors. */
    public Position plus(Position other) {
        return new Position(x + other.x, y + other.y, z + other.z);
    }

    /** Returns the vector from another position to this one. */
    public Position minus(Position other) {
        return new Position(x - other.x, y - other.y, z - other.z);
    }

    /** Returns this vector scaled. */
    public Position times(double factor) {
        return new Position(factor * x, factor * y, factor * z);
    }

    /** Returns the scalar product. */
    public double dot(Position other) {
        return x * other.x + y * other.y + z * other.z;
    }

    /** Returns the vector product. */
    public Position cross(Position other) {
        return new Position(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    /** Returns the distance from the origin in metres. */
    public double length() {
        return Math.sqrt(dot(this));
    }
}
