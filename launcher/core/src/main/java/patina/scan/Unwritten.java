package patina.scan;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import patina.engine.Objections;
import patina.spi.FloatArray;

/** Finds pulses of which a part was never written, as when an acquisition stops within one. Traces that are silent in every pulse are only dead channels. */
final class Unwritten {
    /** A pulse may lack this share of its samples beyond what the fullest one does. That costs its image as much of its amplitude. */
    private static final double MOST = 0.02;

    private static final int SAMPLED = 5;

    private final Supplier<Double> usual;
    private final Set<Integer> dead;

    /** Takes all the file's pulses, and the channels that are known to record nothing. */
    Unwritten(Frames all, List<Integer> dead) {
        this.dead = Set.copyOf(dead);
        usual = Suppliers.memoize(() -> IntStream.range(0, SAMPLED)
                .map(i -> (int) ((long) i * (all.size() - 1) / (SAMPLED - 1)))
                .distinct()
                .mapToObj(all::get)
                .filter(FloatArray::isFinite)
                .mapToDouble(this::share)
                .min()
                .orElse(0));
    }

    /** Returns why a stored pulse cannot be trusted. */
    Optional<String> objection(FloatArray stored) {
        double share = share(stored);
        if (share == 1) {
            return Optional.of("nothing was recorded");
        }
        return Objections.unless(
                share <= MOST || share <= MOST + usual.get(),
                String.format(Locale.ROOT, "%.0f %% of its samples were never written", 100 * share));
    }

    /** Returns the share of the samples in traces that never change, or in the zeros with which all others end at once. */
    private double share(FloatArray stored) {
        float[] values = stored.values();
        int samples = stored.size(0);
        int channels = values.length / samples;
        int silent = 0;
        int live = 0;

        for (int channel = 0; channel < channels; channel++) {
            int n = 1;
            while (n < samples && values[n * channels + channel] == values[channel]) {
                n++;
            }
            silent += n == samples && !dead.contains(channel) ? 1 : 0;
            live += n < samples ? 1 : 0;
        }
        if (live == 0) {
            return 1;
        }
        int end = values.length;
        while (values[end - 1] == 0) {
            end--;
        }
        double zeros = end <= (1 - MOST) * values.length && isCutAt(values, end, channels)
                ? 1 - (double) end / values.length
                : 0;
        return (silent + zeros * live) / (silent + live);
    }

    /** Simulated waves without noise fade to zero, and that is no cut. */
    private static boolean isCutAt(float[] values, int end, int channels) {
        IntToDoubleFunction power = from -> IntStream.range(from, end)
                .mapToDouble(i -> (double) values[i] * values[i])
                .average()
                .orElse(0);
        return power.applyAsDouble(Math.max(0, end - channels)) > 1e-4 * power.applyAsDouble(0);
    }
}
