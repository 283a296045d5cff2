package patina.spi;

/**
 * The frequencies that count, in the model and in the data alike.
 *
 * @param low the lower edge in Hz, or 0 for none
 * @param high the upper edge in Hz
 */
public record PassBand(double low, double high) {
    private static final int ORDER = 4;

    /** Refuses an empty band. */
    public PassBand {
        if (!(low >= 0 && high > low) || Double.isInfinite(high)) {
            throw new InputException(
                    "The band from %s to %s Hz is empty. Give LOW:HIGH in Hz, such as 1e5:7e6.", low, high);
        }
    }

    /** Returns the gain at a frequency in Hz: a Butterworth filter's, run both ways, which is one half at each edge. */
    public double gain(double frequency) {
        return (low == 0 ? 1 : 1 / (1 + Math.pow(low / frequency, 2 * ORDER)))
                / (1 + Math.pow(frequency / high, 2 * ORDER));
    }
}
