package patina.operators.kwave;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;

/**
 * The fields of one simulation, its time step, and that step's transpose. Density is split by axis for the absorbing
 * layer. In a transposed pass the same fields hold the cotangents.
 */
final class Stepper {
    private final Scheme scheme;
    private final int axes;
    private final float[] pressure;
    private final float[][] velocity;
    private final float[][] density;
    private final float[][] derivative;
    private final float[][] losses;
    private final Spectral gradient;
    private final Spectral divergence;
    private final Spectral absorption;
    private final Spectral smoothing;

    Stepper(Scheme scheme, NDManager workspace) {
        this.scheme = scheme;
        axes = scheme.domain.shape.length;
        int points = scheme.domain.points;
        pressure = new float[points];
        velocity = new float[axes][points];
        density = new float[axes][points];
        derivative = new float[axes][points];
        losses = new float[scheme.absorption.size()][points];
        gradient = spectral(scheme.gradient, workspace);
        divergence = spectral(scheme.divergence, workspace);
        absorption = spectral(scheme.absorption, workspace);
        smoothing = spectral(scheme.smoothing, workspace);
    }

    private Spectral spectral(List<Multiplier> multipliers, NDManager workspace) {
        if (multipliers.isEmpty()) {
            return (inputs, outputs) -> {};
        }
        return scheme.library == Spectral.Library.LIBTORCH
                ? new TorchSpectral(workspace, scheme.domain, multipliers)
                : new JTransformsSpectral(scheme.domain, multipliers);
    }

    /** Releases an initial pressure and records it at the detectors. */
    void record(float[] image, float[] data) {
        float[][] field = {pressure};
        scheme.image.addTransposed(image, 0, pressure);
        smoothing.apply(field, field);
        // The velocity starts half a step early, at minus what it will be half a step late, so it is zero at t = 0.
        gradient.apply(field, derivative);
        for (int axis = 0; axis < axes; axis++) {
            for (int i = 0; i < pressure.length; i++) {
                velocity[axis][i] = scheme.velocityGain[axis][i] * derivative[axis][i] / 2;
                density[axis][i] = pressure[i] / (axes * scheme.speedSquared[i]);
            }
        }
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
        for (int axis = 0; axis < axes; axis++) {
            Loops.multiply(derivative[axis], velocity[axis], scheme.velocityGain[axis]);
        }
        divergence.apply(derivative, derivative);
        for (int axis = 0; axis < axes; axis++) {
            for (int i = 0; i < pressure.length; i++) {
                pressure[i] += density[axis][i] / (axes * scheme.speedSquared[i]) - derivative[axis][i] / 2;
            }
        }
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
        gradient.apply(new float[][] {pressure}, derivative);
        for (int axis = 0; axis < axes; axis++) {
            Loops.advance(velocity[axis], scheme.velocityDamping[axis], scheme.velocityGain[axis], derivative[axis]);
        }
        divergence.apply(velocity, derivative);
        for (int axis = 0; axis < axes; axis++) {
            Loops.advance(density[axis], scheme.densityDamping[axis], scheme.densityGain, derivative[axis]);
        }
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
        Loops.multiply(pressure, pressure, scheme.speedSquared);
        if (losses.length > 0) {
            Loops.multiply(losses[0], pressure, scheme.tau);
            Loops.multiply(losses[1], pressure, scheme.eta);
            absorption.apply(losses, losses);
            Loops.add(pressure, -1, losses[1]);
        }
        for (int axis = 0; axis < axes; axis++) {
            Loops.add(density[axis], 1, pressure);
            Loops.retreat(density[axis], scheme.densityDamping[axis], scheme.densityGain, derivative[axis]);
            if (losses.length > 0) {
                Loops.addProduct(derivative[axis], -1, scheme.density, losses[0]);
            }
        }
        gradient.apply(derivative, derivative);
        for (int axis = 0; axis < axes; axis++) {
            Loops.add(velocity[axis], 1, derivative[axis]);
            Loops.retreat(velocity[axis], scheme.velocityDamping[axis], scheme.velocityGain[axis], derivative[axis]);
        }
        divergence.apply(derivative, derivative);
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
