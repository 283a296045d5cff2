package patina.pipeline;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import patina.engine.Filters;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.host.Plugins;
import patina.host.Run;
import patina.host.Selection;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Judges whether an image explains its data. Each method returns why not, or nothing if it does. */
final class Verdict {
    /** A residual may exceed the noise by this factor, since a fit without a prior takes up part of the noise too. */
    private static final double NOISE_FACTOR = 1.5;

    /** What a grid model leaves of sharp images, or a sound speed that is one percent off. */
    private static final double MODEL_ERROR = 0.1;

    private static final double LARGEST_RESIDUAL = 0.6;

    /** A scanner's data is never explained down to its noise. A fit must explain this share of the power that direct does. */
    private static final double SHARE_OF_DIRECT = 0.6;

    /** The same for the few steps of a trial. */
    private static final double SHARE_IN_A_TRIAL = 0.45;

    /** The part of the grid's band at which its edge begins. */
    private static final double EDGE = 0.65;

    /** Detail is plain at so many times the residual's median detail, which is four deviations of noise. */
    private static final double PLAIN = 6;

    /** It must also have this share of the strongest detail, or a picture would not show it. */
    private static final double VISIBLE = 0.1;

    /** It is dropped if the residual keeps this share of it, which may happen to the second share of all plain pixels. */
    private static final double DROPPED = 0.75;

    private static final double MOST_DROPPED = 0.1;

    private Verdict() {}

    static Optional<String> on(PreparedSolver solver, PreparedSolver.Outcome tried, FloatArray stack) {
        double residual = tried.residuals().get(0);
        if (residual <= MODEL_ERROR) {
            return Optional.empty();
        } else if (solver.isWindowed()) {
            return againstDirect("its image", residual, () -> solver.directResidual(stack), SHARE_OF_DIRECT);
        }
        double noise = solver.leastResidual(stack, tried.images());
        double allowed = Math.min(LARGEST_RESIDUAL, NOISE_FACTOR * noise + MODEL_ERROR);
        return Objections.unless(
                residual <= allowed,
                String.format(
                        Locale.ROOT,
                        "its image leaves %.0f %% of the data unexplained, where %.0f %% could pass as noise",
                        100 * residual,
                        100 * allowed));
    }

    /** Objects to a fit where the pixels keep only the low skirt of the signal's band, whose ringing it would take for sources. */
    static Optional<String> onPixels(Setup setup, FloatArray frame) {
        if (setup.courant() >= FitWindow.OVERSAMPLED
                || setup.transducer().filter(known -> known.bandwidth() < 10).isPresent()) {
            return Optional.empty();
        }
        double[] power =
                new FitWindow(setup).spectrum(Problem.of(setup).conditioned().frame(frame));
        double nyquist = setup.medium().soundSpeed() / (2 * setup.grid().pixel()) / Filters.frequencies(setup)[1];
        double held = Arrays.stream(power).limit((long) nyquist).sum();
        double atTheEdge = Arrays.stream(power)
                .limit((long) nyquist)
                .skip((long) (EDGE * nyquist))
                .sum();
        return Objections.unless(
                atTheEdge <= 0.7 * held,
                "the pixels are too coarse for the signal's band to be fitted; give a finer --pixel");
    }

    /** Objects to a network where the data leaves it nothing to infer. */
    static Optional<String> onViews(Setup setup) {
        return Objections.unless(
                !FitWindow.isNeeded(setup) || !Whitening.hasPlentyOfViews(setup),
                "with so many views, a plain fit keeps more detail");
    }

    /** Objects to an image that lacks detail of the direct one. Such detail stays in the direct image of the residual, as a streak does not. */
    static Optional<String> onDetail(PreparedSolver solver, PreparedSolver.Outcome tried, FloatArray stack) {
        if (tried.images().rank() != 3) {
            return Optional.empty();
        }
        return onDetail(
                solver.directOfResidual(stack, FloatArray.zeros(tried.images().shape())),
                solver.directOfResidual(stack, tried.images()));
    }

    static Optional<String> onDetail(FloatArray direct, FloatArray ofResidual) {
        FloatArray detail = Pictures.detail(direct);
        float[] shown = detail.values();
        float[] left = Pictures.detail(ofResidual).values();
        double[] sizes = IntStream.range(0, left.length)
                .mapToDouble(i -> Math.abs(left[i]))
                .sorted()
                .toArray();
        double least = Math.max(
                PLAIN * sizes[sizes.length / 2], VISIBLE * detail.statistics().getMax());
        int[] plain =
                IntStream.range(0, shown.length).filter(i -> shown[i] > least).toArray();
        long dropped =
                Arrays.stream(plain).filter(i -> left[i] > DROPPED * shown[i]).count();
        return Objections.unless(
                (double) dropped <= MOST_DROPPED * plain.length,
                String.format(
                        Locale.ROOT,
                        "its image drops %.0f %% of the detail that direct plainly shows",
                        100.0 * dropped / Math.max(1, plain.length)));
    }

    /** Objects to a network where it must infer much: it draws a faint vessel in another shape than a bright one. */
    static Optional<String> onRatios(Setup setup) {

        return Objections.unless(
                !Whitening.isOneSided(setup),
                "under a one-sided sensor, a network changes the ratios between wavelengths");
    }

    /** Tries on a small stand-in whether any non-negative image explains a frame, before a long fit finds that none does. */
    static Optional<String> onTrial(Plugins plugins, Setup setup, FloatArray frame) {
        Problem trial = Problem.of(setup).coarsened(frame);
        if (!plugins.canModel(trial.setup())) {
            return Optional.empty();
        }
        try (Run run = new Run(plugins, trial.setup(), Selection.NONE, warning -> {})) {
            LinearMap window = new FitWindow(trial.setup()).asMap(run.manager());
            Whitening whitening = new Whitening(run.forward(), trial.setup(), run.manager());
            NDArray data = trial.data(run, frame);
            NDArray wanted = window.apply(data);
            ToDoubleFunction<NDArray> left =
                    image -> QuickFit.leftBy(window.apply(run.forward().apply(image)), wanted);
            return Tensors.norm(wanted) == 0
                    ? Optional.empty()
                    : againstDirect(
                            "in a coarse trial, a non-negative image",
                            left.applyAsDouble(QuickFit.image(whitening, data)),
                            () -> left.applyAsDouble(run.referenceInverse().apply(wanted)),
                            SHARE_IN_A_TRIAL);
        }
    }

    static Optional<String> againstDirect(String what, double residual, DoubleSupplier direct, double share) {
        double explained = 1 - residual * residual;
        if (explained >= share) {
            return Optional.empty();
        }
        double reference = direct.getAsDouble();
        return Objections.unless(
                residual <= LastCheck.HOPELESS && explained >= share * (1 - reference * reference),
                String.format(
                        Locale.ROOT,
                        "%s leaves %.0f %% of the data in its band unexplained, where direct leaves %.0f %%",
                        what,
                        100 * residual,
                        100 * reference));
    }
}
