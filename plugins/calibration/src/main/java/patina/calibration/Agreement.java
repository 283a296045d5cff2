package patina.calibration;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Coherence;
import patina.engine.Filters;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Problem;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.CalibratorContext;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.OperatorSet;
import patina.spi.PassBand;
import patina.spi.Setup;
import patina.spi.Waves;

/**
 * How well all views of a frame agree under some travel times: what a few steps of least squares leave of its data, with the spectrum nearly flattened.
 * The energy of the back-projection would be cheaper, but rewards magnification. It works on one grid and one band.
 */
final class Agreement implements AutoCloseable {
    /** The greatest delay, as a share of the image's side. */
    private static final double MOST_DELAY = 0.07;

    /** The data's power is raised to this. At -0.5 the noise between the signal's bands would count as much as they do. */
    private static final double FLATTENING = -0.35;

    private static final double FAINTEST_POWER = 1e-3;

    final Setup setup;

    /** The detectors that it uses, by their numbers in the scan's setup. */
    final int[] detectors;

    private final OperatorSet operators;
    private final DelayModel model;
    private final double mostDelay;
    private final NDArray data;

    /** The data with its phase turned back by a right angle. */
    private final NDArray quadrature;

    private final NDArray mask;

    /** Takes traces to their derivative in the way that sound has travelled, in pixels. */
    private final LinearMap rates;

    /**
     * How the misfit changes with the image held.
     *
     * @param share the part of the data's power that least squares leave
     * @param delays the slopes of its logarithm in each delay
     * @param phase the same in the response's phase, or 0 if that is held
     */
    record Slopes(double share, FloatArray delays, double phase) {}

    /**
     * How each channel differs from what all predict for it.
     *
     * @param share the part of the data's power that least squares leave
     * @param gains the factor on each detector's model that would fit its trace best
     * @param lags the further delay of each, in pixels, that would
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Mismatch(double share, double[] gains, double[] lags) {}

    /** The image that least squares give for some data, and what it leaves of them. */
    private record Fit(NDArray wanted, NDArray image, NDArray rest, double left) {
        double share() {
            return left / (Tensors.dot(wanted, wanted) + 1e-300);
        }
    }

    /** Takes a problem in a uniform medium, and the ends of the band in Hz. */
    Agreement(CalibratorContext context, Problem problem, int[] detectors, FloatArray recorded, PassBand band) {
        this.detectors = detectors;
        Setup given = problem.setup();
        setup = given.toBuilder().transducer(null).passBand(null).build();
        DoubleUnaryOperator window =
                f -> Math.sqrt(1 / (1 + Math.pow(band.low() / f, 4)) / (1 + Math.pow(f / band.high(), 8)));
        // The model's own gain rises with this power of the frequency.
        double rise = setup.waves() == Waves.SLICE ? 1 : 0.5;
        mostDelay = MOST_DELAY * Math.max(setup.grid().size(0), setup.grid().size(1));
        operators = context.operators(setup);
        try {
            NDManager manager = operators.manager();
            model = operators
                    .delayed(mostDelay, f -> f == 0 ? 0 : window.applyAsDouble(f) * Math.pow(band.high() / f, rise))
                    .orElseThrow(
                            () -> new InputException(
                                    "This search needs a forward model whose travel times can be changed, such as projection."));
            NDArray heard = new FitWindow(setup)
                    .times(manager)
                    .apply(Tensors.of(manager, problem.frame(recorded)).expandDims(0));
            NDArray flat = flattened(heard.div(Math.max(1e-30, Tensors.norm(heard))), given, window);
            data = flat.div(Math.max(1e-30, Tensors.norm(flat)));
            quadrature = Phase.removal(manager, setup, Math.PI / 2).apply(data);
            rates = Filters.complex(
                    manager,
                    setup,
                    f -> 2 * Math.PI * f * setup.grid().pixel() / setup.medium().soundSpeed(),
                    f -> Math.PI / 2);
            mask = Tensors.table(manager, i -> 1, setup.grid().shape());
        } catch (RuntimeException e) {
            operators.close();
            throw e;
        }
    }

    private NDArray flattened(NDArray heard, Setup given, DoubleUnaryOperator window) {
        double[] f = Filters.frequencies(setup);
        double[] power = Filters.smoothed(Filters.crossSpectrum(setup, heard, heard), 12);
        double peak = IntStream.range(0, f.length)
                        .filter(j -> window.applyAsDouble(f[j]) > 0.7)
                        .mapToDouble(j -> power[j])
                        .max()
                        .orElse(0)
                + 1e-30;
        return Maps.filter(
                        operators.manager(),
                        setup,
                        frequency -> window.applyAsDouble(frequency)
                                * given.passBand()
                                        .map(band -> band.gain(frequency))
                                        .orElse(1.0)
                                * Math.pow(
                                        Math.max(FAINTEST_POWER, power[(int) Math.round(frequency / f[1])] / peak),
                                        FLATTENING))
                .apply(heard);
    }

    /** Lets the image lie only where a mask on its grid is not zero, and prefers where it is largest. */
    void restrictTo(FloatArray weights) {
        Scope.run(() -> Tensors.assign(mask, Tensors.of(operators.manager(), weights)));
        model.restrictTo(weights);
    }

    /** Returns the part of the data's power that some steps of least squares leave, once a phase is taken out of it. */
    double share(FloatArray delays, double phase, int steps) {
        return Scope.value(() -> fit(delays, turned(phase), steps).share());
    }

    Slopes slopes(FloatArray delays, double phase, boolean phaseIsFree, int steps) {
        return Scope.value(() -> {
            Fit fit = fit(delays, turned(phase), steps);
            return new Slopes(
                    fit.share(),
                    model.slopes(fit.image, fit.rest.mul(-2 / Math.max(1e-30, fit.left))),
                    phaseIsFree ? 2 * Tensors.dot(fit.rest, turned(phase + Math.PI / 2)) / fit.left : 0);
        });
    }

    /** Tells whether the detectors agree on an image more than noise would, under some delays. */
    boolean hearsAnything(FloatArray delays) {
        set(delays);
        return Coherence.of(model, data) >= Coherence.OF_NOISE;
    }

    /** Compares the channels, once some gains are taken out of them. */
    Mismatch mismatch(FloatArray delays, double[] gains, int steps) {
        return Scope.value(() -> {
            Fit fit = fit(
                    delays,
                    data.mul(Tensors.of(operators.manager(), FloatArray.generate(d -> 1 / gains[d], gains.length))),
                    steps);
            NDArray explained = fit.wanted.sub(fit.rest);
            float[] overlap = sums(fit.wanted.mul(explained));
            float[] power = sums(explained.square());
            NDArray rate = rates.apply(explained);
            float[] lead = sums(fit.rest.mul(rate));
            float[] steepness = sums(rate.square());
            return new Mismatch(
                    fit.share(),
                    IntStream.range(0, power.length)
                            .mapToDouble(d -> power[d] > 0 ? gains[d] * overlap[d] / power[d] : 1)
                            .toArray(),
                    IntStream.range(0, power.length)
                            .mapToDouble(d -> steepness[d] > 0 ? -lead[d] / steepness[d] : 0)
                            .toArray());
        });
    }

    private NDArray turned(double phase) {
        return phase == 0 ? data : data.mul(Math.cos(phase)).add(quadrature.mul(Math.sin(phase)));
    }

    /** Takes some steps of conjugate gradients, with no bound on the image. */
    private Fit fit(FloatArray delays, NDArray wanted, int steps) {
        set(delays);
        NDArray rest = wanted;
        NDArray image = mask.zerosLike().expandDims(0);
        NDArray heading = image;
        double before = 1;
        for (int k = 0; k < steps; k++) {
            NDArray slope = model.adjoint(rest).mul(mask);
            double size = Tensors.dot(slope, slope) + 1e-300;
            heading = slope.add(heading.mul(k == 0 ? 0 : size / before));
            before = size;
            NDArray change = model.apply(heading);
            double length = Tensors.dot(rest, change) / (Tensors.dot(change, change) + 1e-300);
            image = image.add(heading.mul(length));
            rest = rest.sub(change.muli(length));
        }
        return new Fit(wanted, image, rest, Tensors.dot(rest, rest) + 1e-300);
    }

    private static float[] sums(NDArray traces) {
        return Tensors.toArray(traces.sum(new int[] {0, 1})).values();
    }

    private void set(FloatArray delays) {
        model.setDelays(FloatArray.generate(
                i -> Math.max(-0.999 * mostDelay, Math.min(0.999 * mostDelay, delays.values()[i])), delays.shape()));
    }

    @Override
    public void close() {
        operators.close();
    }
}
