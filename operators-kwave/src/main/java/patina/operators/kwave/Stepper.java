package patina.operators.kwave;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.Stop;

/**
 * The fields of one simulation, its time step, and that step's transpose. Density is split by axis for the absorbing
 * layer. In a transposed pass the same fields hold the cotangents.
 */
final class Stepper {
    private final Scheme scheme;
    private final SpinningTeam crew;
    private final int axes;
    private final float[] pressure;
    private final float[][] density;
    private final float[][] derivative;
    private final float[][] losses;
    private final List<AxisStepper> lanes;
    private final Spectral absorption;
    private final Spectral smoothing;

    Stepper(Scheme scheme, SpinningTeam crew, NDManager workspace) {
        this.scheme = scheme;
        this.crew = crew;
        axes = scheme.domain.shape.length;
        int points = scheme.domain.points;
        pressure = new float[points];
        density = new float[axes][points];
        derivative = new float[axes][points];
        losses = new float[scheme.absorption.size()][points];
        AxisStepper.Fields fields = new AxisStepper.Fields(new float[axes][points], density, derivative);
        lanes = crew.size() == axes
                ? IntStream.range(0, axes)
                        .mapToObj(axis -> new AxisStepper(scheme, fields, axis, axis + 1, workspace))
                        .toList()
                : List.of(new AxisStepper(scheme, fields, 0, axes, workspace));
        absorption = scheme.spectral(scheme.absorption, workspace);
        smoothing = scheme.spectral(scheme.smoothing, workspace);
    }

    /** Releases an initial pressure and records it at the detectors. */
    void record(float[] image, float[] data) {
        float[][] field = {pressure};
        scheme.image.addTransposed(image, 0, pressure);
        smoothing.apply(field, field);
        lanes.forEach(lane -> lane.start(pressure));
        for (int n = 0; n <= scheme.steps; n++) {
            if (n > 0) {
                step();
            }
            if (n % scheme.subSteps == 0) {
                scheme.detectors.multiply(pressure, data, n / scheme.subSteps * scheme.detectorCount);
            }
        }
    }

    void recordTransposed(float[] data, float[] image) {
        for (int n = scheme.steps; n >= 0; n--) {
            if (n % scheme.subSteps == 0) {
                scheme.detectors.addTransposed(data, n / scheme.subSteps * scheme.detectorCount, pressure);
            }
            if (n > 0) {
                stepTransposed();
            }
        }
        lanes.forEach(lane -> lane.startTransposed(pressure));
        smoothing.apply(new float[][] {pressure}, new float[][] {pressure});
        scheme.image.multiply(pressure, image, 0);
    }

    /** Plays a record backwards from the detectors' nearest points. Detectors that share a point are averaged. */
    void reverse(float[] data, float[] image) {
        int[] points = scheme.domain.nearestPoints();
        float[] shares = shares(points);
        for (int n = scheme.steps; n >= 0; n--) {
            step();
            clear(points);
            for (int d = 0; d < points.length; d++) {
                float value = shares[d] * data[n / scheme.subSteps * points.length + d];
                pressure[points[d]] += value;
                for (float[] part : density) {
                    part[points[d]] += value / (axes * scheme.speedSquared[points[d]]);
                }
            }
        }
        scheme.image.multiply(pressure, image, 0);
    }

    void reverseTransposed(float[] image, float[] data) {
        int[] points = scheme.domain.nearestPoints();
        float[] shares = shares(points);
        scheme.image.addTransposed(image, 0, pressure);
        for (int n = 0; n <= scheme.steps; n++) {
            for (int d = 0; d < points.length; d++) {
                float value = pressure[points[d]];
                for (float[] part : density) {
                    value += part[points[d]] / (axes * scheme.speedSquared[points[d]]);
                }
                data[n / scheme.subSteps * points.length + d] += shares[d] * value;
            }
            clear(points);
            stepTransposed();
        }
    }

    private void step() {
        Stop.check();
        crew.forEach(lane -> lanes.get(lane).step(pressure));
        Loops.sum(pressure, density);
        if (losses.length > 0) {
            Loops.sum(losses[0], derivative);
            Loops.multiply(losses[0], losses[0], scheme.density);
            System.arraycopy(pressure, 0, losses[1], 0, pressure.length);
            absorption.apply(losses, losses);
            Loops.addProduct(pressure, 1, scheme.tau, losses[0]);
            Loops.addProduct(pressure, -1, scheme.eta, losses[1]);
        }
        Loops.multiply(pressure, pressure, scheme.speedSquared);
    }

    /** The lines of {@link #step}, each transposed, from the last to the first. */
    private void stepTransposed() {
        Stop.check();
        Loops.multiply(pressure, pressure, scheme.speedSquared);
        if (losses.length > 0) {
            Loops.multiply(losses[0], pressure, scheme.tau);
            Loops.multiply(losses[1], pressure, scheme.eta);
            absorption.apply(losses, losses);
            Loops.add(pressure, -1, losses[1]);
        }
        crew.forEach(lane -> lanes.get(lane).stepTransposed(pressure, losses));
        Loops.sum(pressure, derivative);
    }

    private void clear(int[] points) {
        for (int point : points) {
            pressure[point] = 0;
            for (float[] part : density) {
                part[point] = 0;
            }
        }
    }

    private float[] shares(int[] points) {
        int[] detectorsAt = new int[pressure.length];
        Arrays.stream(points).forEach(point -> detectorsAt[point]++);
        float[] shares = new float[points.length];
        for (int d = 0; d < points.length; d++) {
            shares[d] = 1f / detectorsAt[points[d]];
        }
        return shares;
    }
}
