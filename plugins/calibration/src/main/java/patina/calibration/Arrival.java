package patina.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Problem;
import patina.engine.Traces;
import patina.spi.FloatArray;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/**
 * The first sound that some neighbouring detectors hear.
 *
 * @param place their mean place
 * @param distance how far in metres the sound has come
 */
record Arrival(Position place, double distance) {
    /** Sound counts if it may come from within this share of the way from the centre to the nearest detector. What is closer to them is the scanner's own. */
    static final double REACH = 0.75;

    /** Neighbours are pooled into so many groups, which evens out their noise. */
    private static final int GROUPS = 32;

    /** Sound has arrived once its power passes so many times the noise's, and this share of the usual peak. */
    private static final double ABOVE_NOISE = 2;

    private static final double OF_PEAK = 0.01;

    /** Noise reaches so many deviations above its own low quantile. */
    private static final double DEVIATIONS = 5;

    /** A group's power at each sample, of which those from the first on count. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Heard(Position place, double[] power, int first) {
        double quantile(double share) {
            double[] sorted = Arrays.stream(power).skip(first).sorted().toArray();
            return sorted[(int) (share * (sorted.length - 1))];
        }
    }

    /** Returns the arrivals at detectors that lie some metres or more from the setup's centre. Groups that hear only noise are left out. */
    static List<Arrival> of(Setup setup, FloatArray traces, double radius) {
        TimeAxis time = setup.time();
        double perSample = setup.medium().soundSpeed() * time.dt();
        int width = (int) Math.max(4, radius / 64 / perSample);
        int[] live = Problem.of(setup).spread(Integer.MAX_VALUE);
        int groups = Math.min(GROUPS, live.length);
        List<Position> places = setup.sensor().positions(setup.grid());
        List<Heard> heard = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            int[] own = Arrays.copyOfRange(live, group * live.length / groups, (group + 1) * live.length / groups);
            Position place = Arrays.stream(own)
                    .mapToObj(places::get)
                    .reduce(Position.ORIGIN, Position::plus)
                    .times(1.0 / own.length);
            int first = (int) Math.max(
                    setup.blankedSamples() + 2 * width,
                    time.timeZero() + (place.length() - REACH * radius) / perSample);
            if (first < time.samples()) {
                heard.add(new Heard(place, power(traces, own, width), first));
            }
        }
        DoubleUnaryOperator usual = share -> Traces.median(
                heard.stream().mapToDouble(each -> each.quantile(share)).toArray());
        // The logarithm of a mean of n squares of noise has a deviation of about sqrt(2 / n), which matters where
        // groups are small.
        double above =
                Math.max(ABOVE_NOISE, Math.exp(DEVIATIONS * Math.sqrt(2.0 * groups / live.length / (3 * width + 1))));
        double least = heard.isEmpty() ? 0 : above * usual.applyAsDouble(0.125) + OF_PEAK * usual.applyAsDouble(1);
        return heard.stream()
                .flatMap(each -> IntStream.range(each.first, time.samples())
                        .filter(n -> each.power[n] > least)
                        .limit(1)
                        .mapToObj(n -> new Arrival(each.place, (n + width - time.timeZero()) * perSample)))
                .toList();
    }

    /** Returns the mean power of some traces' waves of up to so many samples, smoothed over three times that. */
    private static double[] power(FloatArray traces, int[] detectors, int width) {
        int all = traces.values().length / traces.size(0);
        double[] power = new double[traces.size(0)];
        double[] trace = new double[power.length];
        for (int detector : detectors) {
            Arrays.setAll(trace, n -> traces.values()[n * all + detector]);
            double[] slow = mean(trace, width / 2);
            double[] fast = mean(trace, width / 16);
            Arrays.setAll(power, n -> power[n] + (fast[n] - slow[n]) * (fast[n] - slow[n]) / detectors.length);
        }
        return mean(power, width + width / 2);
    }

    private static double[] mean(double[] values, int reach) {
        double[] sums = new double[values.length + 1];
        for (int n = 0; n < values.length; n++) {
            sums[n + 1] = sums[n] + values[n];
        }
        double[] means = new double[values.length];
        for (int n = 0; n < values.length; n++) {
            int from = Math.max(0, n - reach);
            int to = Math.min(values.length, n + reach + 1);
            means[n] = (sums[to] - sums[from]) / (to - from);
        }
        return means;
    }
}
