package patina.services;

import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import patina.spi.FloatArray;

/** White Gaussian noise. */
public final class Noise {
    private Noise() {}

    /** Returns a frame plus noise whose power is {@code decibels} below the frame's mean power. */
    public static FloatArray atSnr(FloatArray frame, double decibels, SplittableRandom random) {
        double power = 0;
        for (float value : frame.values()) {
            power += (double) value * value / frame.values().length;
        }
        return add(frame, Math.sqrt(power) * Math.pow(10, -decibels / 20), random);
    }

    /** Returns a frame plus noise whose deviation is a fraction of the frame's largest magnitude. */
    public static FloatArray ofPeak(FloatArray frame, double fraction, SplittableRandom random) {
        DoubleSummaryStatistics range = frame.statistics();
        return add(frame, fraction * Math.max(range.getMax(), -range.getMin()), random);
    }

    private static FloatArray add(FloatArray frame, double deviation, SplittableRandom random) {
        return FloatArray.generate(i -> frame.values()[i] + (float) (deviation * random.nextGaussian()), frame.shape());
    }
}
