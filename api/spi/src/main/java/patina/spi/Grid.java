package patina.spi;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** The pixels of an image, or the voxels of a volume. They have one side length along every axis. */
public final class Grid {
    private final double pixel;
    private final int[] shape;

    private Grid(double pixel, int[] shape) {
        this.pixel = pixel;
        this.shape = shape;
    }

    /** Returns a grid of {@code rows, columns} or {@code depth, y, x} with the given side in metres. */
    public static Grid of(double pixel, int... shape) {
        if (shape.length != 2 && shape.length != 3) {
            throw new InputException(
                    "The size %s needs two or three axes, such as 80x128.", FloatArray.describe(shape));
        }
        Arrays.stream(shape).forEach(size -> Checks.count("pixels along an axis", size));
        FloatArray.count(shape);
        return new Grid(Checks.positive("pixel size", pixel), shape.clone());
    }

    /** Returns the side of a pixel in metres. */
    public double pixel() {
        return pixel;
    }

    /** Returns the number of pixels along each axis. */
    public int[] shape() {
        return shape.clone();
    }

    /** Returns the number of pixels along one axis. */
    public int size(int axis) {
        return shape[axis];
    }

    /** Returns 2 or 3. */
    public int dimensions() {
        return shape.length;
    }

    /** Returns the fractional index along each axis of a position in metres from the image's centre. The image centre is {@code (size - 1) / 2}. */
    public double[] indexOf(Position position) {
        double[] metres = shape.length == 2
                ? new double[] {position.y(), position.x()}
                : new double[] {position.z(), position.y(), position.x()};
        return IntStream.range(0, shape.length)
                .mapToDouble(axis -> metres[axis] / pixel + (shape[axis] - 1) / 2.0)
                .toArray();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s pixels of %s mm", FloatArray.describe(shape), Checks.brief(pixel * 1e3));
    }
}
