package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.Locale;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Whitening;
import patina.spi.CalibratorContext;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.OperatorSet;
import patina.spi.Setup;

/**
 * The one rule by which a search's result is kept.
 *
 * @param before the share of the data's norm that the setup at hand leaves
 * @param after the share that the result leaves
 */
record Evidence(double before, double after) {
    /** Water, heavy water, fat and muscle all lie within these speeds, with room for the overshoot of a smooth map. */
    private static final double SLOWEST = 1300;

    private static final double FASTEST = 1750;

    /** Two coarse trials of equally good setups differ by less than this factor. */
    private static final double CLEARLY = 1.1;

    /** Tells whether a result lessens the misfit by some share. New speeds must also be those of tissue, and must not have slipped. */
    boolean supports(CalibratorContext context, Setup found, double gain) {
        boolean sameSpeeds = Arrays.equals(
                found.medium().soundSpeeds().values(),
                context.setup().medium().soundSpeeds().values());
        return after < (1 - gain) * before && (sameSpeeds || (isPhysical(found) && !hasSlipped(context, found)));
    }

    /** Returns the finding of a result if that is supported, and else of nothing. The subject is what was sought, and the values what came of it. */
    Finding of(CalibratorContext context, Setup found, double gain, String subject, String values) {
        return (supports(context, found, gain)
                        ? Finding.of(found, "Found " + subject + " " + values + ", which leaves " + change() + ".")
                        : Finding.nothing(
                                "Nothing found of " + subject + ": one " + values + " would leave " + change() + "."))
                .withMisfit(before, after);
    }

    String change() {
        return String.format(
                Locale.ROOT,
                "%.0f %% %s of the data unexplained",
                100 * Math.abs(1 - after / before),
                after < before ? "less" : "more");
    }

    static boolean isPhysical(Setup setup) {
        return setup.medium().slowest() > SLOWEST && setup.medium().fastest() < FASTEST;
    }

    /**
     * Tells whether a setup with a phase of its own explains the data clearly worse than a context's. Where views are few, least squares cannot tell a phase
     * from a delay, but an image that is not negative can.
     */
    static boolean hasSlipped(CalibratorContext context, Setup found) {
        return Search.lacksResponse(context) && left(context, found) > CLEARLY * left(context, context.setup());
    }

    private static double left(CalibratorContext context, Setup setup) {
        return left(context, Problem.forTrials(context, setup, context.subjectSample()), context.subjectSample());
    }

    /** Returns the share of a recorded frame that a quick image, which is not negative, leaves in a trial. */
    static double left(CalibratorContext context, Problem trial, FloatArray frame) {
        try (OperatorSet operators = context.operators(trial.setup())) {
            Whitening whitening = new Whitening(operators.forward(), trial.setup(), operators.manager());
            NDArray data = trial.data(operators, frame);
            return Scope.value(() -> QuickFit.leftBy(
                    whitening.model().apply(QuickFit.image(whitening, data)),
                    whitening.weighting().apply(data)));
        }
    }
}
