package patina.host;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import patina.engine.Filters;
import patina.engine.FitWindow;
import patina.engine.Instrument;
import patina.engine.LinearMap;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.Feature;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/**
 * A small stand-in for a scan, on which choices can be tried within a second: coarser pixels, fewer detectors and samples.
 * The channels' gains, delays and known phase are out of its frame already.
 *
 * @param setup the smaller setup
 * @param frame its data
 */
public record Trial(Setup setup, FloatArray frame) {
    private static final int SIDE = 112;
    private static final double PAIRS = 1.2e6;
    private static final int FEWEST_DETECTORS = 64;
    private static final double COURANT = 0.7;

    /** A coarser grid must still hold this share of the power that the real one does. */
    private static final double KEPT_POWER = 0.3;

    /** Tells whether a trial would be much quicker than the scan itself. */
    static boolean saves(Setup setup) {
        return canShrink(setup)
                && (double) FloatArray.count(setup.grid().shape())
                                * setup.sensor().detectors()
                        > 4 * PAIRS;
    }

    /** Returns the scan at its own size, for a forward model that may not serve any other sensor. */
    public static Trial whole(Setup setup, FloatArray frame) {
        return new Trial(setup.without(EnumSet.complementOf(EnumSet.of(Feature.PASS_BAND))), conditioned(setup, frame));
    }

    /** Returns the stand-in, or the whole scan if it is a volume or has maps. */
    public static Trial of(Setup setup, FloatArray frame) {
        Trial whole = whole(setup, frame);
        if (!canShrink(setup)) {
            return whole;
        }
        Setup banded = whole.setup;
        FloatArray clean = whole.frame;
        Grid grid = coarser(banded, clean);
        List<Position> all = setup.sensor().positions(setup.grid());
        // Sorting by angle spreads the chosen ones out, in whatever order they were listed.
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
        int count = (int) Math.min(live.size(), Math.max(FEWEST_DETECTORS, PAIRS / FloatArray.count(grid.shape())));
        int[] kept = IntStream.range(0, count)
                .map(i -> live.get((int) ((i + 0.5) * live.size() / count)))
                .toArray();
        List<Position> places = Arrays.stream(kept).mapToObj(all::get).toList();
        TimeAxis time = reached(setup, grid, places);
        FloatArray thinned = FloatArray.generate(
                i -> clean.values()[i / count * all.size() + kept[i % count]],
                setup.time().samples(),
                count);
        Setup small = Setup.builder(grid, PointSensor.of(places), time, setup.medium())
                .waves(setup.waves())
                .transducer(banded.transducer().orElse(null))
                .passBand(setup.passBand()
                        .filter(band -> band.low() < 0.5 / time.dt() && band.high() * time.dt() * time.samples() > 1)
                        .orElse(null))
                .build();
        try (NDManager manager = Torch.newManager()) {
            return new Trial(
                    small, Tensors.toArray(Sinc.resample(setup.time(), time, 1).apply(Tensors.of(manager, thinned))));
        }
    }

    /** Tells whether an installed forward model serves it. */
    public boolean hasModel(Plugins plugins) {
        return plugins.all(Role.FORWARD).stream()
                .anyMatch(model -> model.objection(setup).isEmpty());
    }

    /** Returns its frame as a batch of one, scaled to norm 1 and then conditioned by a run of its setup. */
    public NDArray data(Run run) {
        NDArray recorded = Tensors.of(run.manager(), frame).expandDims(0);
        return run.conditioning().apply(recorded.div(Math.max(1e-30, Tensors.norm(recorded))));
    }

    /** Returns a frame after all conditioning but the pass band. */
    public static FloatArray conditioned(Setup setup, FloatArray frame) {
        try (NDManager manager = Torch.newManager()) {
            LinearMap conditioning = Instrument.conditioning(setup.without(Set.of(Feature.PASS_BAND)), manager);
            return Tensors.toArray(conditioning.apply(Tensors.of(manager, frame)));
        }
    }

    /** Returns the power at each of {@link Filters#frequencies} above the floor of noise, in the times that count. */
    public static double[] spectrum(Setup setup, FloatArray frame) {
        try (NDManager manager = Torch.newManager()) {
            FitWindow window = new FitWindow(setup);
            NDArray heard =
                    window.times(manager).apply(Tensors.of(manager, frame).expandDims(0));
            NDArray scaled = heard.div(Math.max(1e-30, Tensors.norm(heard)));
            double[] power = Filters.smoothed(Filters.crossSpectrum(setup, scaled, scaled), 5);
            double floor = Arrays.stream(power).sorted().toArray()[power.length / 5];
            double[] frequencies = Filters.frequencies(setup);
            double lowest = window.lowestFrequency();
            return IntStream.range(0, power.length)
                    .mapToDouble(j -> frequencies[j] < lowest ? 0 : Math.max(0, power[j] - floor))
                    .toArray();
        }
    }

    private static boolean canShrink(Setup setup) {
        return setup.grid().dimensions() == 2 && setup.medium().isIdeal();
    }

    private static Grid coarser(Setup setup, FloatArray frame) {
        Grid grid = setup.grid();
        double wanted = Math.sqrt(FloatArray.count(grid.shape())) / SIDE;
        if (wanted <= 1.2) {
            return grid;
        }
        double[] power = spectrum(setup, frame);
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
    private static TimeAxis reached(Setup setup, Grid grid, List<Position> places) {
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
