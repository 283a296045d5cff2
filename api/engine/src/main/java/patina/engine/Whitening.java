package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.Waves;

/**
 * A weighting W of model and data that makes {@code A'W'W A} nearly a projection, so that a few dozen gradient steps fit
 * every frequency alike. It is measured on the operator itself, with one random image, so it suits any forward model.
 *
 * <p>W is the {@link FitWindow} over the root of the gain of {@code A A'} at each frequency. What then still differs
 * from place to place, as it does close to a line, goes into a step length for each pixel.
 */
public final class Whitening {
    /** Beyond this relative misfit the model is wrong, and a plain fit covers that up with a smooth background that keeps growing. */
    public static final double POOR_FIT = 0.25;

    /** A sensor whose {@link #blindShare} is above this cannot tell such a background from a body. */
    public static final double SMALL_GAP = 0.15;

    private static final int POWER_ITERATIONS = 4;

    /** So few power iterations fall short of the norm; accelerated steps stay stable up to 4/3 of the estimate. */
    private static final double HEADROOM = 1.15;

    /** Below this part of the grid's band, what leaks from the rest of a slice's spectrum can drown the gain. */
    private static final double DROWNED = 0.025;

    private final LinearMap weighting;
    private final ForwardModel model;
    private final NDArray steps;
    private final double coverage;
    private final double redundancy;
    private final double size;
    private final double blindShare;
    private final boolean ofPlane;

    private record Probe(NDArray steps, double norm, double coverage) {}

    /** Measures a forward model, at the price of about seven applications of it and of its adjoint. */
    public Whitening(ForwardModel forward, Setup setup, NDManager manager) {
        FitWindow window = new FitWindow(setup);
        LinearMap before = window.before(manager);
        LinearMap after = window.after(manager);
        double[] gains = Scope.value(() -> gains(LinearMap.of(forward).then(after), window, setup, manager));
        double step = Filters.frequencies(setup)[1];
        DoubleFunction<LinearMap> filtered =
                scale -> before.then(Maps.filter(manager, setup, f -> scale * gains[(int) Math.round(f / step)]))
                        .then(after);
        LinearMap unscaled = filtered.apply(1);
        Probe probe = Scope.value(() -> probe(LinearMap.of(forward).then(unscaled), setup, manager));
        weighting = filtered.apply(1 / Math.sqrt(probe.norm));
        model = Operators.followedBy(forward, weighting, setup);
        steps = probe.steps;
        coverage = probe.coverage;
        size = window.size();
        blindShare = blindShare(setup);
        ofPlane = FitWindow.isPlane(setup);
        redundancy = size / FloatArray.count(setup.grid().shape());
    }

    private Whitening(Whitening other, ForwardModel model) {
        weighting = other.weighting;
        this.model = model;
        steps = other.steps;
        coverage = other.coverage;
        redundancy = other.redundancy;
        size = other.size;
        blindShare = other.blindShare;
        ofPlane = other.ofPlane;
    }

    /** Returns the same weighting and steps for the model followed by a filter, whose gain is nowhere above 1. */
    public Whitening filteredBy(LinearMap filter) {
        return new Whitening(this, LinearMap.of(model).then(filter));
    }

    /** Returns the same weighting and steps for another weighted model, which must be about as strong. */
    public Whitening withModel(ForwardModel weighted) {
        return new Whitening(this, weighted);
    }

    boolean isOfPlane() {
        return ofPlane;
    }

    /** Returns W. */
    public LinearMap weighting() {
        return weighting;
    }

    /** Returns {@code W A}. Gradients pass through it and through its adjoint. */
    public ForwardModel model() {
        return model;
    }

    /** Returns a stable length, at most 1, for each pixel's gradient step on {@code |W A x - W y|^2 / 2}. */
    public NDArray steps() {
        return steps;
    }

    /** Returns the share of an image's spectrum that the data determines, from 0 to 1. */
    public double coverage() {
        return coverage;
    }

    /** Returns the number of independent values in the data for each pixel. */
    public double redundancy() {
        return redundancy;
    }

    /** Returns the deviation that white noise of norm 1 in the weighted data gives each pixel of the back-projection. */
    public double noiseGain() {
        return Math.sqrt(coverage / size);
    }

    /** Returns the share of edge directions, at the centre of a 2D image, that lie in the widest gap between detectors. */
    public double blindShare() {
        return blindShare;
    }

    /** The same for a setup, without measuring a model. */
    public static double blindShare(Setup setup) {
        double[] angles = setup.sensor().positions(setup.grid()).stream()
                .mapToDouble(place -> (Math.atan2(place.y(), place.x()) + Math.PI) % Math.PI)
                .sorted()
                .toArray();
        double widest = IntStream.range(1, angles.length)
                .mapToDouble(i -> angles[i] - angles[i - 1])
                .reduce(angles[0] + Math.PI - angles[angles.length - 1], Math::max);
        return setup.grid().dimensions() == 2 ? widest / Math.PI : 0;
    }

    /** Tells whether a sensor misses so many directions that the data leaves an image's background open. */
    public static boolean isOneSided(Setup setup) {
        return setup.sensor() instanceof PlanarSensor || blindShare(setup) > SMALL_GAP;
    }

    /** Tells whether a 2D image is heard from all directions, by a live detector for every two pixels of its side or more. */
    public static boolean hasPlentyOfViews(Setup setup) {
        Grid grid = setup.grid();
        return grid.dimensions() == 2
                && !isOneSided(setup)
                && 2 * (setup.sensor().detectors() - setup.deadChannels().size())
                        >= Math.max(grid.size(0), grid.size(1));
    }

    private static double[] gains(LinearMap forward, FitWindow window, Setup setup, NDManager manager) {
        double[] frequencies = Filters.frequencies(setup);
        double nyquist = setup.medium().soundSpeed() / (2 * setup.grid().pixel());
        int reach = (int) Math.max(3, 0.03 * nyquist / frequencies[1]);
        NDArray once = forward.apply(
                Tensors.random(manager, 1, Tensors.batch(1, setup.grid().shape())));
        NDArray twice = forward.apply(forward.adjoint(once));
        double[] power = Filters.smoothed(Filters.crossSpectrum(setup, once, once), reach);
        double[] passed = Filters.smoothed(Filters.crossSpectrum(setup, once, twice), reach);
        double[] gain = IntStream.range(0, power.length)
                .mapToDouble(j -> frequencies[j] <= nyquist && power[j] > 0 ? Math.abs(passed[j]) / power[j] : 0)
                .toArray();
        if (setup.waves() == Waves.SLICE) {
            levelLowBand(gain, power, setup, Math.min(2 * window.lowestFrequency(), DROWNED * nyquist));
        }
        double greatest = Arrays.stream(gain).max().orElseThrow();
        if (!(greatest > 0)) {
            throw new InputException(
                    "The model records nothing of the image. Check the response, the band, the dead channels and the pixel size.");
        }
        return IntStream.range(0, gain.length)
                .mapToDouble(j -> {
                    double band = setup.passBand()
                            .map(each -> each.gain(frequencies[j]))
                            .orElse(1.0);
                    return band * Math.sqrt(window.share(frequencies[j]) / (gain[j] + 1e-5 * greatest));
                })
                .toArray();
    }

    /**
     * A large image holds only a few waves as long as itself, and they are faint, so their measured gain is mostly chance, and would set the level of the
     * whole image. A slice's gain is flat there but for the detectors' response, so the octave above gives it.
     */
    private static void levelLowBand(double[] gain, double[] power, Setup setup, double below) {
        double[] frequencies = Filters.frequencies(setup);
        double[] heard = Arrays.stream(frequencies)
                .map(f -> setup.transducer().map(response -> response.gain(f)).orElse(1.0)
                        * setup.passBand().map(band -> band.gain(f)).orElse(1.0))
                .map(amplitude -> amplitude * amplitude)
                .toArray();
        int end = (int) Math.min(gain.length - 1, Math.ceil(below / frequencies[1]));
        double measured = IntStream.rangeClosed(end / 2, end)
                .mapToDouble(j -> power[j] * gain[j])
                .sum();
        double expected = IntStream.rangeClosed(end / 2, end)
                .mapToDouble(j -> power[j] * heard[j])
                .sum();
        for (int j = 0; j < end && expected > 0; j++) {
            gain[j] = heard[j] * measured / expected;
        }
    }

    private static Probe probe(LinearMap weighted, Setup setup, NDManager manager) {
        LinearMap normal = weighted.then(weighted.transposed());
        Script script = Tensors.script();
        NDArray noise = Tensors.random(manager, 2, Tensors.batch(1, setup.grid().shape()));
        NDArray once = normal.apply(noise);
        NDArray twice = normal.apply(once);
        NDArray local = script.tensor("smooth", once.mul(twice), 4)
                .div(script.tensor("smooth", once.square(), 4).add(1e-30));
        NDArray typical =
                script.tensor("median", local).maximum(local.max().mul(1e-2)).add(1e-30);
        NDArray steps = Scope.constant(manager, () -> typical.div(local.maximum(typical)));
        NDArray root = steps.sqrt();
        NDArray vector = twice;
        for (int i = 0; i < POWER_ITERATIONS; i++) {
            vector = normal.apply(vector.mul(root).div(Math.max(1e-30, Tensors.norm(vector))))
                    .mul(root);
        }
        double norm = HEADROOM * Math.max(1e-30, Tensors.norm(vector));
        return new Probe(
                steps, norm, Math.max(1e-6, Tensors.dot(noise.mul(steps), once) / (double) noise.size() / norm));
    }
}
