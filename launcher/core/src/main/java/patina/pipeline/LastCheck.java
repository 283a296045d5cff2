package patina.pipeline;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import patina.engine.Coherence;
import patina.engine.Objections;
import patina.spi.FloatArray;

/** The look that every image gets before it is handed out, whatever made it. */
final class LastCheck {
    static final String CAUSES =
            " The likely causes are a wrong sound speed (--sound-speed auto), time zero, sensor or order of the axes (--order); an unknown or inverted"
                    + " response (--response auto); the wrong kind of waves (--waves); or sources outside the image (--size, --centre).";

    /** A fit that leaves more than this part of the data explains nothing. */
    static final double HOPELESS = 0.85;

    /** A fit of pure noise leaves more than this part of it. */
    private static final double DOUBTFUL = 0.5;

    private LastCheck() {}

    /** Tells whether a fit with some residual may be one of mere noise. */
    static boolean isDoubtful(double residual) {
        return residual > DOUBTFUL && residual <= HOPELESS;
    }

    /**
     * Returns a warning if an image cannot be right.
     *
     * @param residual its relative residual, or NaN if that was not taken or its solver fits nothing
     * @param coherence gives the data's {@link Coherence}
     */
    static Optional<String> of(FloatArray data, FloatArray image, double residual, DoubleSupplier coherence) {
        if (image.isZero() && !data.isZero()) {
            return Optional.of("Warning: an image is zero everywhere, though its data has signal." + CAUSES);
        }
        if (isDoubtful(residual) && coherence.getAsDouble() < Coherence.OF_NOISE) {
            return Optional.of(
                    "Warning: the detectors agree on an image no more than noise would, so do not trust it. Check that the laser fired and the subject was in place."
                            + CAUSES);
        }
        return Objections.unless(
                !(residual > HOPELESS),
                "Warning: a fit "
                        + (residual > 1
                                ? "is further from its data than no image at all"
                                : "explains hardly any of its data")
                        + ", so do not trust it." + CAUSES);
    }
}
