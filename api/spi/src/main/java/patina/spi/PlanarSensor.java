package patina.spi;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Evenly spaced detectors on the pixel centres of row 0, centred on the image: a line in 2D, a plane in 3D. */
public final class PlanarSensor implements Sensor {
    private final double pitch;
    private final int[] shape;

    private PlanarSensor(double pitch, int... shape) {
        Arrays.stream(shape).forEach(size -> Checks.count("detectors", size));
        this.pitch = Checks.positive("pitch", pitch);
        this.shape = shape;
    }

    /** Returns a line of detectors, {@code pitch} metres apart. */
    public static PlanarSensor line(int detectors, double pitch) {
        return new PlanarSensor(pitch, detectors);
    }

    /** Returns a plane of detectors, {@code pitch} metres apart along both axes. */
    public static PlanarSensor plane(int alongY, int alongX, double pitch) {
        return new PlanarSensor(pitch, alongY, alongX);
    }

    /** Returns the distance between neighbours in metres. */
    public double pitch() {
        return pitch;
    }

    @Override
    public String kind() {
        return shape.length == 1 ? "line" : "plane";
    }

    @Override
    public int[] shape() {
        return shape.clone();
    }

    @Override
    public List<Position> positions(Grid grid) {
        double top = -(grid.size(0) - 1) / 2.0 * grid.pixel();
        return IntStream.range(0, detectors())
                .mapToObj(i -> shape.length == 1
                        ? new Position(offset(i, 0), top, 0)
                        : new Position(offset(i % shape[1], 1), offset(i / shape[1], 0), top))
                .toList();
    }

    private double offset(int index, int axis) {
        return (index - (shape[axis] - 1) / 2.0) * pitch;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s of %s detectors, pitch %s mm",
                kind(),
                FloatArray.describe(shape),
                Checks.brief(pitch * 1e3));
    }
}
