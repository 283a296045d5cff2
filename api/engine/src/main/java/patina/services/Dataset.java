package patina.services;

import java.util.List;
import java.util.SplittableRandom;
import patina.spi.FloatArray;
import patina.spi.Setup;

/**
 * Images with their data, in three parts that share no source.
 *
 * @param setup how the data was recorded
 * @param snr the noise level in dB that goes with the data, which itself is stored without noise
 * @param command the command that made the set
 * @param training pairs to train on
 * @param validation pairs to choose checkpoints and settings on
 * @param test pairs to report on
 */
public record Dataset(
        Setup setup, double snr, String command, List<Pair> training, List<Pair> validation, List<Pair> test) {
    /**
     * An initial pressure and its data.
     *
     * @param image the initial pressure
     * @param data what the sensor records
     */
    public record Pair(FloatArray image, FloatArray data) {}

    /** The three parts. */
    public enum Split {
        TRAINING,
        VALIDATION,
        TEST
    }

    /** Returns one part. */
    public List<Pair> part(Split split) {
        return switch (split) {
            case TRAINING -> training;
            case VALIDATION -> validation;
            case TEST -> test;
        };
    }

    /** Returns one part with noise that is the same on every call. */
    public List<Pair> noisy(Split split, double decibels) {
        return noisy(split, decibels, 0);
    }

    /** The same with the noise of a seed. */
    public List<Pair> noisy(Split split, double decibels, int seed) {
        SplittableRandom random = new SplittableRandom(split.name().hashCode() + ((long) seed << 32));
        return part(split).stream()
                .map(pair -> new Pair(pair.image(), Noise.atSnr(pair.data(), decibels, random)))
                .toList();
    }
}
