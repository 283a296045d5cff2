package patina.spi;

import java.util.List;

/**
 * Where an image lies in the scanner's coordinates.
 *
 * @param centre the image's centre, in metres
 * @param x the unit vector along which a {@link Position}'s x rises: the columns
 * @param y the same for y: the rows of an image, or the middle axis of a volume
 * @param z the same for z: the depth of a volume, or the normal of an image
 */
public record Placement(Position centre, Position x, Position y, Position z) {
    /** The scanner's coordinates are those of the image. */
    public static final Placement IDENTITY =
            new Placement(Position.ORIGIN, new Position(1, 0, 0), new Position(0, 1, 0), new Position(0, 0, 1));

    /** Returns the scanner's coordinates of a place that is given from the image's centre, both in metres. */
    public Position locate(Position inImage) {
        return centre.plus(x.times(inImage.x())).plus(y.times(inImage.y())).plus(z.times(inImage.z()));
    }

    /** Returns a place in the scanner's coordinates as seen from the image's centre, in metres; the inverse of {@link #locate}. */
    public Position inImage(Position inScanner) {
        Position offset = inScanner.minus(centre);
        return new Position(offset.dot(x), offset.dot(y), offset.dot(z));
    }

    /** Returns these axes round another centre, in the scanner's coordinates in metres. */
    public Placement centredOn(Position value) {
        return new Placement(value, x, y, z);
    }

    /** Returns the unit vector along which an axis of a grid's array rises. */
    public Position direction(Grid grid, int axis) {
        return List.of(x, y, z).get(grid.dimensions() - 1 - axis);
    }

    /** Returns the scanner's coordinates in metres of the centre of a grid's first pixel. */
    public Position firstPixel(Grid grid) {
        Position first = centre;
        for (int axis = 0; axis < grid.dimensions(); axis++) {
            first = first.minus(direction(grid, axis).times((grid.size(axis) - 1) * grid.pixel() / 2));
        }
        return first;
    }
}
