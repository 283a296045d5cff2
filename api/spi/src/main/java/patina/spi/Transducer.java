package patina.spi;

/** The frequency response of the detectors. It has zero phase. */
public final class Transducer {
    private final double centreFrequency;
    private final double bandwidth;

    private Transducer(double centreFrequency, double bandwidth) {
        this.centreFrequency = Checks.positive("centre frequency", centreFrequency);
        this.bandwidth = Checks.positive("bandwidth", bandwidth);
    }

    /** Returns a Gaussian response whose full width at half maximum is {@code bandwidth * centreFrequency}. */
    public static Transducer gaussian(double centreFrequency, double bandwidth) {
        return new Transducer(centreFrequency, bandwidth);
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
        double halfWidths = (Math.abs(frequency) / centreFrequency - 1) / (bandwidth / 2);
        return Math.pow(0.5, halfWidths * halfWidths);
    }
}
