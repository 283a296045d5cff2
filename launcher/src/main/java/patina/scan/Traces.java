package patina.scan;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.Instrument;
import patina.engine.Parallel;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** What is found in, and taken out of, the traces of one frame of {@code [time, sensor axes]}. */
final class Traces {
    /** A trigger spike stands this many times above the level that follows. */
    private static final double SPIKE = 6;

    /** A spike starts within so many samples of the pulse. */
    private static final int LATEST_START = 10;

    /** What is below this part of the highest level is the skirt of something later, and no start. */
    private static final double SKIRT = 0.02;

    /** It has ended once it is quiet for longer than this. */
    private static final int LONGEST_LULL = 5;

    /** A channel is dead if its power is so many times below the median channel's, or above it. */
    private static final double DEAD = 400;

    private Traces() {}

    static FloatArray withoutMedians(FloatArray frame) {
        int samples = frame.size(0);
        int detectors = frame.values().length / samples;
        float[] values = frame.values().clone();
        float[] medians = new float[detectors];
        Parallel.forEach(detectors, d -> {
            float[] trace = new float[samples];
            for (int n = 0; n < samples; n++) {
                trace[n] = values[n * detectors + d];
            }
            medians[d] = median(trace);
        });
        for (int row = 0; row < values.length; row += detectors) {
            for (int d = 0; d < detectors; d++) {
                values[row + d] -= medians[d];
            }
        }
        return FloatArray.of(values, frame.shape());
    }

    /**
     * Returns how many samples a spike at the light pulse takes up. A trigger reaches all channels at once, so it shows in
     * their median. So does a layer that lies along the sensor, but only after a quiet stretch.
     */
    static int spikeLength(FloatArray frame, TimeAxis time) {
        int detectors = frame.values().length / frame.size(0);
        float[] values = withoutMedians(frame).values();
        float[] level = FloatArray.generate(
                        n -> median(FloatArray.generate(d -> Math.abs(values[n * detectors + d]), detectors)
                                .values()),
                        time.samples() / 5)
                .values();
        float quiet = level.length == 0 ? 0 : median(level.clone());
        int pulse = (int) Math.max(0, time.timeZero());
        int searched = Math.min(level.length, time.samples() / 20 + pulse);
        double highest = IntStream.range(0, level.length)
                .mapToDouble(n -> level[n])
                .max()
                .orElse(0);
        int end = 0;
        for (int n = 0; quiet > 0 && n < searched; n++) {
            boolean starts = n <= time.timeZero() + LATEST_START && level[n] > SKIRT * highest;
            if (level[n] > SPIKE * quiet && (starts || (end > 0 && n <= end + LONGEST_LULL))) {
                end = n + 1;
            }
        }
        return end;
    }

    /** Returns the setup's dead channels, and those that are far weaker or stronger than the rest. */
    static List<Integer> deadChannels(FloatArray frame, Setup setup) {
        float[] values;
        try (NDManager manager = Torch.newManager()) {
            values = withoutMedians(Tensors.toArray(
                            Instrument.conditioning(setup, manager).apply(Tensors.of(manager, frame))))
                    .values();
        }
        double[] power = new double[setup.sensor().detectors()];
        for (int i = 0; i < values.length; i++) {
            power[i % power.length] += (double) values[i] * values[i];
        }
        double typical = Arrays.stream(power).sorted().toArray()[power.length / 2];
        return IntStream.range(0, power.length)
                .filter(d -> power[d] < typical / DEAD
                        || (typical > 0 && power[d] > typical * DEAD)
                        || setup.deadChannels().contains(d))
                .boxed()
                .toList();
    }

    /** Returns a frame's energy without the start of its record, where a spike may be. */
    static double energy(FloatArray frame) {
        float[] values = frame.values();
        return IntStream.range(values.length / 20, values.length)
                .mapToDouble(i -> (double) values[i] * values[i])
                .sum();
    }

    /** Finds the upper median by Hoare's selection, which reorders the values. */
    private static float median(float[] values) {
        int middle = values.length / 2;
        int low = 0;
        int high = values.length - 1;
        while (low < high) {
            float pivot = values[middle];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values[i] < pivot) {
                    i++;
                }
                while (values[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    float swapped = values[i];
                    values[i++] = values[j];
                    values[j--] = swapped;
                }
            }
            low = j < middle ? i : low;
            high = i > middle ? j : high;
        }
        return values[middle];
    }
}
