package patina.solvers.beamform;

/** The delayed samples of one pixel, and the ways to combine them. Each gives 0 where too few elements hear the pixel. */
final class Focus {
    private final float[] traces;
    private final int samples;
    private final int[] channels;
    private final double[] delays;

    /** Each element's delayed sample, times its weight. */
    private final double[] values;

    private int count;
    private double weights;
    private double sum;

    /** Takes traces as {@code [detector, time]}. */
    Focus(float[] traces, int samples, int detectors) {
        this.traces = traces;
        this.samples = samples;
        channels = new int[detectors];
        delays = new double[detectors];
        values = new double[detectors];
    }

    void clear() {
        count = 0;
        weights = 0;
        sum = 0;
    }

    /** Adds the next element along the probe, unless its record does not reach the delay. */
    void add(int channel, double delay, double weight) {
        if (delay >= 0 && delay <= samples - 1) {
            channels[count] = channel;
            delays[count] = delay;
            values[count] = weight * read(channel, delay);
            sum += values[count++];
            weights += weight;
        }
    }

    /** Delay-and-sum, as a weighted mean. */
    double mean() {
        return weights > 1e-9 ? sum / weights : 0;
    }

    /** The coherence factor (Mallart and Fink 1994). */
    double coherenceFactor() {
        double energy = 0;
        for (int i = 0; i < count; i++) {
            energy += values[i] * values[i];
        }
        return energy > 0 ? sum * sum / (count * energy) : 0;
    }

    /**
     * The mean over all pairs of the signed root of their product, with the sign of delay-and-sum (Kirchner et al. 2018).
     * Twice the sum over pairs is the square of the roots' sum less the sum of their squares, which takes linear time.
     */
    double signedMeanProduct() {
        double roots = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            roots += Math.copySign(Math.sqrt(Math.abs(values[i])), values[i]);
            squares += Math.abs(values[i]);
        }
        return count < 2 ? 0 : Math.signum(sum) * (roots * roots - squares) / (count * (count - 1.0));
    }

    /** The mean over short lags of the normalised correlation between elements (Lediju et al. 2011), clipped at zero. */
    double coherence(double share, int kernel) {
        if (count < 2) {
            return 0;
        }
        double[] units = new double[count * kernel];
        for (int i = 0; i < count; i++) {
            double energy = 0;
            for (int n = 0; n < kernel; n++) {
                double value = read(channels[i], delays[i] + n - (kernel - 1) / 2.0);
                units[i * kernel + n] = value;
                energy += value * value;
            }
            double scale = energy > 0 ? 1 / Math.sqrt(energy) : 0;
            for (int n = 0; n < kernel; n++) {
                units[i * kernel + n] *= scale;
            }
        }
        int lags = (int) Math.max(1, Math.min(count - 1, Math.round(share * count)));
        double total = 0;
        for (int lag = 1; lag <= lags; lag++) {
            double products = 0;
            for (int at = lag * kernel; at < units.length; at++) {
                products += units[at] * units[at - lag * kernel];
            }
            total += products / (count - lag);
        }
        return Math.max(0, total / lags);
    }

    private double read(int channel, double delay) {
        if (delay < 0 || delay > samples - 1) {
            return 0;
        }
        int below = (int) delay;
        float lower = traces[channel * samples + below];
        return below == samples - 1 ? lower : lower + (delay - below) * (traces[channel * samples + below + 1] - lower);
    }
}
