package patina.spi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The frequency response of the detectors: {@code gain(f) exp(i phase(f))} multiplies a trace's spectrum at positive
 * frequencies, in the convention of {@code rfft}. It is immutable, and equal to any other of the same values.
 */
public final class Transducer {
    private static final int SURVEYED_FREQUENCIES = 2048;

    /** A Gaussian of this fractional bandwidth is flat. */
    private static final double FLAT = 1000;

    private final double centreFrequency;
    private final double bandwidth;
    private final double phase;
    private final @Nullable Measured measured;

    /** An impulse response, the largest magnitude of its spectrum, and whether its phase counts. */
    private record Measured(ImpulseResponse impulse, double peak, boolean phased) {}

    private Transducer(double centreFrequency, double bandwidth, double phase, @Nullable Measured measured) {
        this.centreFrequency = Checks.positive("centre frequency", centreFrequency);
        this.bandwidth = Checks.positive("bandwidth", bandwidth);
        this.phase = Checks.finite("phase", phase) % (2 * Math.PI) + 0.0;
        this.measured = measured;
    }

    /**
     * Returns a Gaussian response of zero phase round a frequency in Hz, whose full width at half maximum is {@code
     * bandwidth * centreFrequency}.
     */
    public static Transducer gaussian(double centreFrequency, double bandwidth) {
        return new Transducer(centreFrequency, bandwidth, 0, null);
    }

    /** Returns a response that is flat over a record's band, to carry a phase. */
    public static Transducer flat(TimeAxis time) {
        return gaussian(
                BigDecimal.valueOf(0.25 / time.dt()).round(new MathContext(3)).doubleValue(), FLAT);
    }

    /** Returns the response that was measured, with its phase, scaled to a greatest gain of 1. */
    public static Transducer measured(ImpulseResponse impulse) {
        double step = 0.5 / impulse.dt() / SURVEYED_FREQUENCIES;
        double[] gains = IntStream.rangeClosed(0, SURVEYED_FREQUENCIES)
                .mapToDouble(j -> magnitude(impulse, j * step))
                .toArray();
        double peak = Arrays.stream(gains).max().orElseThrow();
        int best = IntStream.range(0, gains.length)
                .filter(j -> gains[j] == peak)
                .findFirst()
                .orElseThrow();
        long wide = Arrays.stream(gains).filter(gain -> gain >= peak / 2).count();
        double centre = Math.max(1, best);
        return new Transducer(centre * step, (double) wide / centre, 0, new Measured(impulse, peak, true));
    }

    /** Returns this response with so many radians added to its phase at every positive frequency. */
    public Transducer withPhase(double radians) {
        return new Transducer(centreFrequency, bandwidth, phase + radians, measured);
    }

    /** Returns the response of the same gains and zero phase. */
    public Transducer withoutPhase() {
        return new Transducer(
                centreFrequency,
                bandwidth,
                0,
                measured == null ? null : new Measured(measured.impulse, measured.peak, false));
    }

    /** Returns the frequency of greatest gain in Hz. */
    public double centreFrequency() {
        return centreFrequency;
    }

    /** Returns the full width at half maximum, as a fraction of the centre frequency. */
    public double bandwidth() {
        return bandwidth;
    }

    /** Returns the gain, at most 1, at a frequency in Hz. */
    public double gain(double frequency) {
        if (measured != null) {
            return Math.min(1, magnitude(measured.impulse, frequency) / measured.peak);
        }
        double halfWidths = (Math.abs(frequency) / centreFrequency - 1) / (bandwidth / 2);
        return Math.pow(0.5, halfWidths * halfWidths);
    }

    /** Returns the phase in radians at a frequency in Hz that is not negative. */
    public double phase(double frequency) {
        if (measured == null || !measured.phased) {
            return phase;
        }
        double[] spectrum = measured.impulse.spectrum(frequency);
        return phase + Math.atan2(spectrum[1], spectrum[0]);
    }

    /** Returns the sum of what {@link #withPhase} added, in radians. */
    public double constantPhase() {
        return phase;
    }

    /** Tells whether the impulse response's own phase counts. */
    public boolean hasMeasuredPhase() {
        return measured != null && measured.phased;
    }

    /** Returns the impulse response, if it was measured. */
    public Optional<ImpulseResponse> impulseResponse() {
        return Optional.ofNullable(measured).map(Measured::impulse);
    }

    private static double magnitude(ImpulseResponse impulse, double frequency) {
        double[] spectrum = impulse.spectrum(frequency);
        return Math.hypot(spectrum[0], spectrum[1]);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Transducer that
                && centreFrequency == that.centreFrequency
                && bandwidth == that.bandwidth
                && phase == that.phase
                && Objects.equals(measured, that.measured);
    }

    @Override
    public int hashCode() {
        return Objects.hash(centreFrequency, bandwidth, phase, measured);
    }

    @Override
    public String toString() {
        return (measured == null ? "Gaussian" : "measured") + " response at " + Checks.brief(centreFrequency * 1e-6)
                + " MHz" + (phase == 0 ? "" : ", phase " + Checks.brief(Math.toDegrees(phase)) + " degrees");
    }
}
