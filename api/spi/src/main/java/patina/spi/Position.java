package patina.spi;

/**
 * A place in metres from the centre of the image.
 *
 * @param x along the columns
 * @param y along the rows of an image, or the middle axis of a volume
 * @param z along the depth of a volume; zero in an image
 */
public record Position(double x, double y, double z) {
    /** Refuses coordinates that are not finite. */
    public Position {
        Checks.finite("sum of a position's coordinates", x + y + z);
    }

    /** Returns the distance to another position in metres. */
    public double distanceTo(Position other) {
        return Math.hypot(Math.hypot(x - other.x, y - other.y), z - other.z);
    }
}
