package patina.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** Chooses the pixels, the detectors and the samples of a small stand-in for a scan. */
final class Coarsening {
    /** It has about so many pixels across, and so many pairs of a pixel and a detector. */
    private static final int SIDE = 112;

    private static final double PAIRS = 1.2e6;
    private static final int FEWEST_DETECTORS = 64;
    private static final double COURANT = 0.7;

    /** A coarser grid must still hold this share of the power that the real one does. */
    private static final double KEPT_POWER = 0.3;

    private Coarsening() {}

    static boolean isPossible(Setup setup) {
        return setup.grid().dimensions() == 2 && TravelTimes.arePreferred(setup);
    }

    static boolean saves(Setup setup) {
        return isPossible(setup)
                && (double) FloatArray.count(setup.grid().shape())
                                * setup.sensor().detectors()
                        > 4 * PAIRS;
    }

    static int[] detectors(Setup setup, Grid grid) {
        return spread(setup, (int) Math.max(FEWEST_DETECTORS, PAIRS / FloatArray.count(grid.shape())));
    }

    /** Returns some live detectors. Sorting by angle spreads them out, in whatever order they were listed. */
    static int[] spread(Setup setup, int most) {
        List<Position> all = setup.sensor().positions(setup.grid());
        List<Integer> live = IntStream.range(0, all.size())
                .filter(d -> !setup.deadChannels().contains(d))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        d -> Math.atan2(all.get(d).x(), -all.get(d).y())))
                .toList();
        if (live.isEmpty()) {
            throw new InputException(
                    "Every channel is dead, so there is nothing to reconstruct. Check --dead-channels.");
        }
        int count = Math.min(live.size(), most);
        return IntStream.range(0, count)
                .map(i -> live.get((int) ((i + 0.5) * live.size() / count)))
                .toArray();
    }

    static Grid grid(Setup setup, FloatArray frame) {
        Grid grid = setup.grid();
        double wanted = Math.sqrt(FloatArray.count(grid.shape())) / SIDE;
        if (wanted <= 1.2) {
            return grid;
        }
        double[] power = new FitWindow(setup).spectrum(frame);
        double nyquist = setup.medium().soundSpeed() / (2 * grid.pixel()) / Filters.frequencies(setup)[1];
        double[] below = Arrays.copyOf(power, (int) Math.max(1, Math.min(power.length, nyquist)));
        Arrays.parallelPrefix(below, Double::sum);
        long needed = Arrays.stream(below)
                .filter(sum -> sum < KEPT_POWER * below[below.length - 1])
                .count();
        double factor = Math.max(1, Math.min(wanted, 0.8 * nyquist / (double) (needed + 1)));
        return Grid.of(
                factor * grid.pixel(),
                Arrays.stream(grid.shape())
                        .map(size -> (int) Math.ceil(size / factor))
                        .toArray());
    }

    /** Returns the times at which the grid's sound arrives, with room for another sound speed. */
    static TimeAxis times(Setup setup, Grid grid, List<Position> places) {
        DoubleSummaryStatistics away =
                places.stream().mapToDouble(Position::length).summaryStatistics();
        double reach = (Math.hypot(grid.size(0), grid.size(1)) / 2 + 8) * grid.pixel();
        double speed = setup.medium().soundSpeed();
        double dt = Math.max(setup.time().dt(), COURANT * grid.pixel() / speed);
        double end = Math.min(setup.time().end(), 1.15 * (away.getMax() + reach) / speed);
        double start = Math.max(
                0, Math.min(end - 16 * dt, Math.max(setup.time().timeOf(0), 0.85 * (away.getMin() - reach) / speed)));
        return TimeAxis.of((int) Math.ceil((end - start) / dt) + 1, dt).withTimeZero(-start / dt);
    }
}
