package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Waves;

/**
 * The part of a record that an image can explain: the times at which sound from the image arrives, and the frequencies
 * that its grid holds and its detectors hear. A scanner records much else, so a fit is judged in this window alone.
 */
public final class FitWindow {
    /** Waves longer than this part of the image's side carry more drift and stray sound than image. */
    private static final double LONGEST_WAVE = 0.7;

    /** The part of the grid's band over which the window falls to zero. */
    private static final double TAPER = 0.25;

    /** The gain of the response at which it counts half. */
    private static final double WEAKEST_GAIN = 0.15;

    /** How far beyond the image's own distances a sample still counts, in pixels. */
    private static final double MARGIN = 3;

    /** The same before filtering, which spreads a pulse. */
    private static final double WIDE_MARGIN = 16;

    /** Below this many pixels for each sample, most of the record's band lies beyond the grid's. */
    public static final double OVERSAMPLED = 0.25;

    private final Setup setup;
    private final double[] nearest;
    private final double[] farthest;

    /** Finds the window of a setup. */
    public FitWindow(Setup setup) {
        this.setup = setup;
        List<double[]> places = setup.detectorIndices();
        nearest = new double[places.size()];
        farthest = new double[places.size()];
        Medium medium = setup.medium();
        for (int d = 0; d < nearest.length; d++) {
            for (int axis = 0; axis < setup.grid().dimensions(); axis++) {
                double half = (setup.grid().size(axis) - 1) / 2.0;
                double away = Math.abs(places.get(d)[axis] - half);
                nearest[d] = Math.hypot(nearest[d], Math.max(0, away - half));
                farthest[d] = Math.hypot(farthest[d], away + half);
            }
            double rim = setup.elements().get(d).width() / setup.grid().pixel() / 2;
            nearest[d] = (nearest[d] - rim) * medium.soundSpeed() / medium.fastest();
            farthest[d] = (farthest[d] + rim) * medium.soundSpeed() / medium.slowest();
        }
    }

    /** Tells whether a setup's data may hold much that no image explains. The data of an ideal simulation in 2D does not. */
    public static boolean isNeeded(Setup setup) {
        return isScanners(setup)
                || isPlane(setup)
                || setup.transducer().isPresent()
                || setup.passBand().isPresent()
                || setup.medium().outline().isPresent()
                || (setup.medium().soundSpeeds().rank() > 0 && TravelTimes.arePreferred(setup))
                || setup.medium().couplant().isPresent()
                || setup.courant() < OVERSAMPLED;
    }

    /** Tells whether a setup has 3D waves, and no plane for whose data a fast exact model serves. */
    public static boolean isScanners(Setup setup) {
        return setup.waves() == Waves.SLICE
                || (setup.grid().dimensions() == 3 && setup.sensor() instanceof PointSensor);
    }

    /** Tells whether a setup is that of a planar scanner over a volume. */
    public static boolean isPlane(Setup setup) {
        return setup.sensor() instanceof PlanarSensor && setup.grid().dimensions() == 3;
    }

    /** Returns the times of the record that a fit looks at, with so many pixels for each sample unless the record has more. */
    public TimeAxis shortened(double courant) {
        TimeAxis time = setup.time();
        double stretch = Math.max(1, courant / setup.courant());
        DoubleUnaryOperator sampleAt = distance ->
                Math.max(0, Math.min(time.samples() - 1, Math.rint(distance / setup.courant() + time.timeZero())));
        double first =
                sampleAt.applyAsDouble(Math.max(0, Arrays.stream(nearest).min().orElseThrow() - WIDE_MARGIN));
        double last = sampleAt.applyAsDouble(Arrays.stream(farthest).max().orElseThrow() + WIDE_MARGIN);
        return TimeAxis.of((int) ((last - first) / stretch) + 2, time.dt() * stretch)
                .withTimeZero((time.timeZero() - first) / stretch);
    }

    /** Returns the window as a map from data to data. */
    public LinearMap asMap(NDManager manager) {
        return before(manager)
                .then(Maps.filter(manager, setup, f -> Math.sqrt(share(f))))
                .then(times(manager));
    }

    /** Returns the map that keeps the window's times alone. */
    public LinearMap times(NDManager manager) {
        return weights(manager, MARGIN, distance -> 1);
    }

    /** Returns the power of one frame at each of {@link Filters#frequencies} above the floor of noise, in the times that count. */
    public double[] spectrum(FloatArray frame) {
        try (NDManager manager = Torch.newManager()) {

            NDArray heard = times(manager).apply(Tensors.of(manager, frame).expandDims(0));
            NDArray scaled = heard.div(Math.max(1e-30, Tensors.norm(heard)));
            double[] power = Filters.smoothed(Filters.crossSpectrum(setup, scaled, scaled), 5);
            double floor = Arrays.stream(power).sorted().toArray()[power.length / 5];
            double[] frequencies = Filters.frequencies(setup);
            double lowest = lowestFrequency();
            return IntStream.range(0, power.length)
                    .mapToDouble(j -> frequencies[j] < lowest ? 0 : Math.max(0, power[j] - floor))
                    .toArray();
        }
    }

    /** Returns the frequency in Hz below which a scan with 3D waves is not trusted. */
    public double lowestFrequency() {
        Grid grid = setup.grid();
        return setup.medium().soundSpeed() / (LONGEST_WAVE * grid.pixel() * Math.max(grid.size(0), grid.size(1)));
    }

    /** Returns how much of the power at a frequency in Hz counts, from 0 to 1. */
    double share(double frequency) {
        double speed = setup.medium().soundSpeed();
        double pixel = setup.grid().pixel();
        double t = Math.max(0, Math.min(1, (1 - frequency * 2 * pixel / speed) / TAPER));
        double share = t * t * (3 - 2 * t);
        if (setup.waves() == Waves.SLICE) {
            share /= 1 + Math.pow(lowestFrequency() / frequency, 4);
        }
        double heard =
                setup.transducer().map(response -> response.gain(frequency)).orElse(1.0);
        return share * heard * heard / (heard * heard + WEAKEST_GAIN * WEAKEST_GAIN);
    }

    /** Drops what lies far from the window's times, so that no filter smears it into them. */
    LinearMap before(NDManager manager) {
        return weights(manager, WIDE_MARGIN, distance -> 1);
    }

    /** Keeps the window's times, and evens out how 3D waves fade with distance. */
    LinearMap after(NDManager manager) {
        // A plane has ever more points at ever greater distances, which makes up for the fading.
        boolean spherical = setup.waves() == Waves.SLICE || (setup.grid().dimensions() == 3 && !isPlane(setup));
        double longest = Arrays.stream(farthest).max().orElseThrow() + 1;
        return weights(manager, MARGIN, distance -> spherical ? Math.sqrt(Math.max(1, distance) / longest) : 1);
    }

    /** Returns about how many independent values it holds: one for each live detector and pixel of distance. */
    double size() {
        double first =
                setup.time().timeOf(setup.blankedSamples()) / setup.time().dt() * setup.courant();
        double last = setup.time().end() / setup.time().dt() * setup.courant();
        double live = 1 - (double) setup.deadChannels().size() / nearest.length;
        return 1
                + live
                        * IntStream.range(0, nearest.length)
                                .mapToDouble(
                                        d -> Math.max(0, Math.min(last, farthest[d]) - Math.max(first, nearest[d])))
                                .sum();
    }

    private LinearMap weights(NDManager manager, double margin, DoubleUnaryOperator weightAt) {
        // A 2D wave has a tail that never ends.
        boolean tail = setup.waves() == Waves.GRID && setup.grid().dimensions() == 2;
        double courant = setup.courant();
        double timeZero = setup.time().timeZero();
        double[] weights = IntStream.range(0, setup.time().samples())
                .mapToDouble(n -> weightAt.applyAsDouble((n - timeZero) * courant))
                .toArray();
        return Filters.weights(manager, setup, (d, sample) -> {
            double distance = (sample - timeZero) * courant;
            return distance > nearest[d] - margin && (tail || distance < farthest[d] + margin) ? weights[sample] : 0;
        });
    }
}
