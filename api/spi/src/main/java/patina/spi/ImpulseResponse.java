package patina.spi;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What a detector records of one short pulse. It is immutable, and equal to any other of the same values. */
public final class ImpulseResponse {
    private static final int MOST_REMEMBERED = 1 << 14;

    /** Each filter asks for the same few thousand frequencies, and each costs a pass over the samples. */
    private final Map<Double, double[]> spectra = new ConcurrentHashMap<>();

    private final float[] samples;
    private final double dt;
    private final double zeroDelay;

    private ImpulseResponse(float[] samples, double dt, double zeroDelay) {
        this.samples = samples;
        this.dt = Checks.positive("impulse response's time step", dt);
        this.zeroDelay = Checks.finite("impulse response's zero delay", zeroDelay);
        FloatArray array = FloatArray.of(samples, samples.length);
        if (samples.length == 0 || !array.isFinite()) {
            throw new InputException("The impulse response is empty, or holds NaN or infinity. Give finite values.");
        }
        if (array.statistics().getMin() == 0 && array.statistics().getMax() == 0) {
            throw new InputException("The impulse response is all zero, so the detectors would record nothing.");
        }
    }

    /** Returns a response of samples {@code dt} seconds apart, in which the sample {@code zeroDelay} is not delayed. */
    public static ImpulseResponse of(float[] samples, double dt, double zeroDelay) {
        return new ImpulseResponse(samples.clone(), dt, zeroDelay);
    }

    /** Returns a copy of the samples. */
    public float[] samples() {
        return samples.clone();
    }

    /** Returns the time between samples in seconds. */
    public double dt() {
        return dt;
    }

    /** Returns the sample, perhaps fractional, that is not delayed. */
    public double zeroDelay() {
        return zeroDelay;
    }

    /** Returns the real and the imaginary part of the spectrum at a frequency in Hz; zero beyond the Nyquist limit. */
    double[] spectrum(double frequency) {
        if (spectra.size() > MOST_REMEMBERED) {
            spectra.clear();
        }
        return spectra.computeIfAbsent(frequency, this::transform);
    }

    private double[] transform(double frequency) {
        if (Math.abs(frequency) * dt > 0.5 + 1e-9) {
            return new double[2];
        }
        double turn = -2 * Math.PI * frequency * dt;
        double cos = Math.cos(turn);
        double sin = Math.sin(turn);
        double real = 0;
        double imaginary = 0;
        // Horner's rule, from the last sample back.
        for (int n = samples.length - 1; n >= 0; n--) {
            double next = real * cos - imaginary * sin + samples[n];
            imaginary = real * sin + imaginary * cos;
            real = next;
        }
        double back = -turn * zeroDelay;
        return new double[] {
            real * Math.cos(back) - imaginary * Math.sin(back), real * Math.sin(back) + imaginary * Math.cos(back)
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ImpulseResponse that
                && Arrays.equals(samples, that.samples)
                && dt == that.dt
                && zeroDelay == that.zeroDelay;
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(samples), dt, zeroDelay + 0.0);
    }
}
