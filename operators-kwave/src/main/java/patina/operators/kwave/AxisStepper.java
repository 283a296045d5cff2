package patina.operators.kwave;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;

/**
 * The velocity and the density along some of the axes, and their part of a time step. Within a step one axis needs
 * nothing from another, so lanes can run side by side; the axes of one lane share their FFT calls instead.
 */
final class AxisStepper {
    private final Scheme scheme;
    private final int first;
    private final float[][] velocity;
    private final float[][] density;
    private final float[][] derivative;
    private final Spectral gradient;
    private final Spectral divergence;

    /** The split fields of a simulation, each with one array for each axis. */
    @SuppressWarnings("ArrayRecordComponent")
    record Fields(float[][] velocity, float[][] density, float[][] derivative) {}

    /** Takes the axes from {@code first} up to {@code end}. */
    AxisStepper(Scheme scheme, Fields fields, int first, int end, NDManager workspace) {
        this.scheme = scheme;
        this.first = first;
        velocity = Arrays.copyOfRange(fields.velocity(), first, end);
        density = Arrays.copyOfRange(fields.density(), first, end);
        derivative = Arrays.copyOfRange(fields.derivative(), first, end);
        gradient = scheme.spectral(scheme.gradient.subList(first, end), workspace);
        divergence = scheme.spectral(scheme.divergence.subList(first, end), workspace);
    }

    /** The velocity starts half a step early, at minus what it will be half a step late, so it is zero at t = 0. */
    void start(float[] pressure) {
        gradient.apply(new float[][] {pressure}, derivative);
        int axes = scheme.gradient.size();
        for (int a = 0; a < velocity.length; a++) {
            for (int i = 0; i < pressure.length; i++) {
                velocity[a][i] = scheme.velocityGain[first + a][i] * derivative[a][i] / 2;
                density[a][i] = pressure[i] / (axes * scheme.speedSquared[i]);
            }
        }
    }

    /** Adds the transpose of {@link #start} to the pressure. */
    void startTransposed(float[] pressure) {
        for (int a = 0; a < velocity.length; a++) {
            Loops.multiply(derivative[a], velocity[a], scheme.velocityGain[first + a]);
        }
        divergence.apply(derivative, derivative);
        int axes = scheme.gradient.size();
        for (int a = 0; a < velocity.length; a++) {
            for (int i = 0; i < pressure.length; i++) {
                pressure[i] += density[a][i] / (axes * scheme.speedSquared[i]) - derivative[a][i] / 2;
            }
        }
    }

    /** Advances the velocity and then the density, and leaves the velocity's derivative. */
    void step(float[] pressure) {
        gradient.apply(new float[][] {pressure}, derivative);
        for (int a = 0; a < velocity.length; a++) {
            Loops.advance(
                    velocity[a], scheme.velocityDamping[first + a], scheme.velocityGain[first + a], derivative[a]);
        }
        divergence.apply(velocity, derivative);
        for (int a = 0; a < velocity.length; a++) {
            Loops.advance(density[a], scheme.densityDamping[first + a], scheme.densityGain, derivative[a]);
        }
    }

    /** The transpose of {@link #step}, which leaves each axis's share of the pressure as its derivative. */
    void stepTransposed(float[] pressure, float[][] losses) {
        for (int a = 0; a < velocity.length; a++) {
            Loops.add(density[a], 1, pressure);
            Loops.retreat(density[a], scheme.densityDamping[first + a], scheme.densityGain, derivative[a]);
            if (losses.length > 0) {
                Loops.addProduct(derivative[a], -1, scheme.density, losses[0]);
            }
        }
        gradient.apply(derivative, derivative);
        for (int a = 0; a < velocity.length; a++) {
            Loops.add(velocity[a], 1, derivative[a]);
            Loops.retreat(
                    velocity[a], scheme.velocityDamping[first + a], scheme.velocityGain[first + a], derivative[a]);
        }
        divergence.apply(derivative, derivative);
    }
}
