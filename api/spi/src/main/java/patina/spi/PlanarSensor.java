package patina.spi;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Evenly spaced detectors on the pixel centres of row 0, centred on the image: a line in 2D, a plane in 3D. */
public final class PlanarSensor implements Sensor {
    private final double[] pitches;
    private final int[] shape;

    private PlanarSensor(double[] pitches, int... shape) {
        Arrays.stream(shape).forEach(size -> Checks.count("detectors", size));
        Arrays.stream(pitches).forEach(pitch -> Checks.positive("pitch", pitch));
        this.pitches = pitches;
        this.shape = shape;
    }

    /** Returns a line of detectors, {@code pitch} metres apart. */
    public static PlanarSensor line(int detectors, double pitch) {
        return new PlanarSensor(new double[] {pitch}, detectors);
    }

    /** Returns a plane of detectors, {@code pitch} metres apart along both axes. */
    public static PlanarSensor plane(int alongY, int alongX, double pitch) {
        return plane(alongY, alongX, pitch, pitch);
    }

    /** Returns a plane of detectors with a pitch in metres for each axis. */
    public static PlanarSensor plane(int alongY, int alongX, double pitchY, double pitchX) {
        return new PlanarSensor(new double[] {pitchY, pitchX}, alongY, alongX);
    }

    /** Returns the distance between neighbours in metres. It refuses a plane with two pitches, for which there is {@link #pitch(int)}. */
    public double pitch() {
        if (!hasOnePitch()) {
            throw new InputException("A component takes one pitch for both axes, but the sensor is a %s.", this);
        }
        return pitches[0];
    }

    /** Returns the distance in metres between neighbours along one axis of its {@link #shape}. */
    public double pitch(int axis) {
        return pitches[axis];
    }

    /** Tells whether neighbours are as far apart along every axis. */
    public boolean hasOnePitch() {
        return pitches[0] == pitches[pitches.length - 1];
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
        return (index - (shape[axis] - 1) / 2.0) * pitches[axis];
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s of %s detectors, pitch %s mm",
                kind(),
                FloatArray.describe(shape),
                Checks.brief(pitches[0] * 1e3) + (hasOnePitch() ? "" : " x " + Checks.brief(pitches[1] * 1e3)));
    }
}
