package patina.spi;

import java.util.Locale;

/** When the samples were taken: sample {@code n} at {@code (n - timeZero) * dt} after the light pulse. */
public final class TimeAxis {
    private final int samples;
    private final double dt;
    private final double timeZero;

    private TimeAxis(int samples, double dt, double timeZero) {
        this.samples = Checks.count("samples", samples);
        this.dt = Checks.positive("time step", dt);
        this.timeZero = Checks.finite("time zero", timeZero);
        if (timeZero > samples - 1 || timeZero < -(1 << 20)) {
            throw new InputException(
                    "Time zero is at sample %s, far outside the %d samples. Give it in samples.", timeZero, samples);
        }
    }

    /** Returns an axis that starts at the light pulse, with {@code dt} in seconds. */
    public static TimeAxis of(int samples, double dt) {
        return new TimeAxis(samples, dt, 0);
    }

    /** Returns this axis with the light pulse at the given sample, which may be fractional or negative. */
    public TimeAxis withTimeZero(double sample) {
        return new TimeAxis(samples, dt, sample);
    }

    /** Returns the number of samples. */
    public int samples() {
        return samples;
    }

    /** Returns the time between samples in seconds. */
    public double dt() {
        return dt;
    }

    /** Returns the sample at which the light pulse falls. */
    public double timeZero() {
        return timeZero;
    }

    /** Returns the time of a sample in seconds. */
    public double timeOf(int sample) {
        return (sample - timeZero) * dt;
    }

    /** Returns the time of the last sample in seconds. */
    public double end() {
        return timeOf(samples - 1);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d samples at %s MHz, time zero at %s",
                samples,
                Checks.brief(1e-6 / dt),
                Checks.brief(timeZero));
    }
}
