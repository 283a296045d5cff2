package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Memory;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.TravelTimes;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Setup;

/**
 * Takes an image to each detector's trace: {@link Binning}, then an integral over the wavenumber k from distance s to
 * time t. Units are pixels, with a sound speed of 1.
 */
final class Kernel {
    static final Script SCRIPT = Script.load(Kernel.class, "kernels.torchscript");

    /** The padding that a kernel needs whose gain starts at zero. */
    static final double SHORT_TAILS = 1.1;

    /** How far beyond the image's own distances a sample still counts. */
    private static final double MARGIN = 24;

    /** So many bins on either side undo the bins' damping to about 1e-5. */
    private static final int SHARPENING_REACH = 4;

    private final Setup setup;
    private final NDManager manager;
    private final List<Facet> facets;
    private final Paths paths;
    private final double limit;
    private final DoubleUnaryOperator gain;
    private final Tiles tiles;
    private final DoubleSummaryStatistics reach;

    /** Integrates a gain, which depends on k, up to a limit. */
    Kernel(Context context, List<Facet> facets, double limit, DoubleUnaryOperator gain) {
        this(context, facets, limit, gain, 0);
    }

    /** The same, with room for delays of so many pixels that are set later. */
    Kernel(Context context, List<Facet> facets, double limit, DoubleUnaryOperator gain, double room) {
        setup = context.setup();
        manager = context.manager();
        this.facets = facets;
        this.limit = limit;
        this.gain = gain;
        tiles = new Tiles(setup.grid());
        paths = new Paths(facets, room > 0 ? Optional.empty() : TravelTimes.of(setup, tiles.sides()));
        reach = paths.reach(tiles, room);
    }

    /** Returns {@code int gain J0(k s) cos(k t) dk}, or the same with {@code J1(k s) / s} and the sine, by a matrix. */
    Parts cylindrical(boolean firstOrder) {
        Bins bins = new Bins(reach, Bins.WIDEST, firstOrder);
        double[] s = IntStream.range(-SHARPENING_REACH, bins.coarse + SHARPENING_REACH)
                .mapToDouble(i -> bins.firstCoarse + i * Bins.WIDEST)
                .toArray();
        double[] t = IntStream.range(0, setup.time().samples())
                .mapToDouble(this::travel)
                .toArray();
        // Midpoints, close enough that the copies of a wave which sampling makes lie far outside the record.
        int nodes = (int) (1.5 * (s[s.length - 1] + t[t.length - 1])) + 64;
        Memory.require(24.0 * nodes * Math.max(s.length, t.length), "The table from distance to time");
        double[] k = IntStream.range(0, nodes)
                .mapToDouble(j -> (j + 0.5) * limit / nodes)
                .toArray();
        double[] weights = Arrays.stream(k)
                .map(at -> gain.applyAsDouble(at) * limit / nodes)
                .toArray();
        // Near a detector, a Bessel function of k s holds all wavenumbers below k. So the bins' damping is undone along
        // s.
        double[] band =
                IntStream.rangeClosed(0, 32).mapToDouble(j -> j * Math.PI / 32).toArray();
        NDArray matrix = Scope.constant(
                manager,
                () -> SCRIPT.tensor(
                        "sharpened",
                        SCRIPT.tensor(
                                "cylindrical",
                                manager.create(s),
                                manager.create(t),
                                manager.create(k),
                                manager.create(weights),
                                firstOrder),
                        manager.create(band).mul(Bins.WIDEST),
                        manager.create(Arrays.stream(band).map(bins::correction).toArray()),
                        SHARPENING_REACH));
        return around(bins, Maps.matrix(matrix).then(Maps.swap(-2)));
    }

    /**
     * Returns {@code int gain sin(k s) / s cos(k t) dk}, by one FFT over the bins and one over the samples that they reach.
     *
     * @param padding how many times as long as those the period is, for a kernel with long tails
     */
    Parts spherical(double padding) {
        double courant = setup.courant();
        double timeZero = setup.time().timeZero();
        double nearest = reach.getMin() - MARGIN;
        double farthest = reach.getMax() + MARGIN;
        int samples = setup.time().samples();
        int first =
                (int) Math.min(samples - 1, Math.max(0, Math.ceil(Math.max(0, nearest) / courant + timeZero - 1e-9)));
        int count = (int) Math.max(1, Math.min(samples, farthest / courant + timeZero) - first);
        boolean heard = travel(0) < farthest && travel(samples - 1) >= nearest;
        // The kernel is a function of s - t plus one of s + t. The second counts only where detectors touch the image.
        boolean mirrored = nearest < 0;
        // A record that is coarser than the pixels takes every few of the FFT's samples.
        int stride = (int) Math.ceil(courant * limit / Math.PI + 1e-6);
        int timePeriod = Maps.fastSize(
                (mirrored ? (1 + padding) * farthest : padding * (farthest - nearest)) * stride / courant + stride);
        double period = timePeriod * courant / stride;
        int binPeriod = Maps.fastSize(period / Bins.WIDEST);
        Bins bins = new Bins(reach, period / binPeriod, true);
        double step = 2 * Math.PI / period;
        int modes = Math.min(timePeriod / 2, (int) (limit / step + 0.5) + 1);
        double scale = heard ? step * timePeriod / (mirrored ? 2 : 4) : 0;
        IntToDoubleFunction weight = j ->
                scale * gain.applyAsDouble(j * step) * bins.correction(j * step) * Math.min(1, limit / step + 0.5 - j);
        NDArray overBins = complex(modes, j -> 1, j -> Math.PI / 2 - j * step * bins.firstCoarse);
        NDArray overTime = complex(modes, weight, j -> j * step * travel(first));
        int[] sizes = {binPeriod, timePeriod, first, count, stride};
        int detectors = facets.size();
        return around(
                bins,
                LinearMap.of(
                        x -> Filters.inParts(
                                x,
                                new int[] {samples, detectors},
                                detectors,
                                timePeriod,
                                (y, part) -> SCRIPT.run("to_traces", x, y, part, overBins, overTime, sizes, mirrored)),
                        y -> Filters.inParts(
                                y,
                                new int[] {detectors, bins.coarse},
                                detectors,
                                timePeriod,
                                (x, part) -> SCRIPT.run("to_bins", x, y, part, overBins, overTime, sizes, mirrored))));
    }

    /** Returns how far sound has travelled at a sample. */
    double travel(int sample) {
        return (sample - setup.time().timeZero()) * setup.courant();
    }

    private Parts around(Bins bins, LinearMap binsToTraces) {
        return new Parts(
                new Binning(tiles, paths, bins),
                binsToTraces.then(Maps.reshape(new int[] {setup.time().samples(), facets.size()}, setup.dataShape())));
    }

    /** The two halves of the way from an image to its traces. */
    final class Parts {
        final Binning binning;
        final LinearMap toTraces;

        private Parts(Binning binning, LinearMap toTraces) {
            this.binning = binning;
            this.toTraces = toTraces;
        }

        /** Returns the whole. Travel times stretch the space round a pixel by its slowness, and a power of that makes up for it. */
        LinearMap asMap(int power) {
            LinearMap whole = binning.asMap().then(toTraces);
            if (paths.times().isEmpty()) {
                return whole;
            }
            FloatArray slowness = TravelTimes.slowness(setup);
            return Maps.scale(Tensors.table(manager, i -> Math.pow(slowness.values()[i], power), slowness.shape()))
                    .then(whole);
        }
    }

    private NDArray complex(int modes, IntToDoubleFunction size, IntToDoubleFunction phase) {
        return Tensors.table(
                manager,
                i -> size.applyAsDouble(i / 2) * Math.cos(phase.applyAsDouble(i / 2) - i % 2 * Math.PI / 2),
                modes,
                2);
    }
}
