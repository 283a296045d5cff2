package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import patina.engine.Filters;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Whitening;
import patina.spi.CalibratorContext;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.OperatorSet;
import patina.spi.Setup;
import patina.spi.Transducer;

/**
 * The detectors' response as a scan itself shows it. The phase is that of {@link Phase}. The band is that of the data, tilted to undo the fall of a typical
 * object's spectrum. Each is taken only if a non-negative image then fits clearly better.
 *
 * @param response what was taken, unless a flat response fits as well
 * @param before what a quick fit leaves of the data with a flat response
 * @param after what it leaves with this one
 */
record ResponseEstimate(Optional<Transducer> response, double before, double after) {

    /** The powers of the frequency by which the data's power spectrum is tilted, for sharp and for rounder objects. */
    private static final List<Double> TILTS = List.of(1.0, 0.4);

    private record Candidate(Transducer response, double left) {}

    /** A band, and a phase, must leave less than these parts of what the simpler response leaves. */
    static ResponseEstimate of(CalibratorContext context, double withBand, double withPhase) {
        Setup setup = context.setup();
        FloatArray frame = context.scannerSample();
        Problem trial = Problem.forTrials(context, setup, frame);
        try (OperatorSet run = context.operators(trial.setup())) {
            Fitter fitter = new Fitter(run, trial, frame);
            Transducer flat = Transducer.flat(setup.time());
            double before = fitter.left(flat, fitter.plain, 0).left;
            Candidate phased = fitter.left(flat, fitter.plain, fitter.phase(fitter.plain));
            Candidate best = phased.left < withPhase * before ? phased : new Candidate(flat, before);
            double[] power = new FitWindow(setup)
                    .spectrum(Problem.of(setup).conditioned().frame(frame));
            double simpler = best.left;
            for (double tilt : TILTS) {
                Optional<Candidate> banded = band(setup, power, tilt).flatMap(fitter::withBand);
                if (banded.isPresent() && banded.get().left < Math.min(best.left, withBand * simpler)) {
                    best = banded.get();
                }
            }
            return new ResponseEstimate(
                    Optional.of(best.response).filter(found -> !found.equals(flat)), before, best.left);
        }
    }

    /** Returns the phase alone, in radians, if an installed forward model serves the scan. */
    static OptionalDouble phase(CalibratorContext context) {
        FloatArray frame = context.scannerSample();
        Problem trial = Problem.forTrials(context, context.setup(), frame);
        if (!context.canModel(trial.setup())) {
            return OptionalDouble.empty();
        }
        try (OperatorSet run = context.operators(trial.setup())) {
            Fitter fitter = new Fitter(run, trial, frame);
            return OptionalDouble.of(fitter.phase(fitter.plain));
        }
    }

    /** Says what was found, and how to keep it. */
    String summary() {
        return response.map(found -> String.format(
                        Locale.ROOT,
                        "The scan fits better with a response of phase %3$.0f degrees and %4$s: %5$.0f %% is left of it, not %6$.0f %%."
                                + " To keep it, put this in a setup file: response = \"%1$.3g:%2$s:%3$.0f\"",
                        found.centreFrequency(),
                        BigDecimal.valueOf(found.bandwidth())
                                .stripTrailingZeros()
                                .toPlainString(),
                        Math.toDegrees(found.constantPhase()),
                        found.bandwidth() > 10
                                ? "a flat band"
                                : String.format(
                                        Locale.ROOT,
                                        "a band of %.0f %% round %.3g MHz",
                                        100 * found.bandwidth(),
                                        found.centreFrequency() * 1e-6),
                        100 * after,
                        100 * before))
                .orElse("No estimated response fits clearly better than none, so none is used.");
    }

    /** Returns the Gaussian of the same mean and spread as the tilted spectrum. */
    private static Optional<Transducer> band(Setup setup, double[] power, double tilt) {
        double[] f = Filters.frequencies(setup);
        double[] tilted = IntStream.range(0, f.length)
                .mapToDouble(j -> power[j] * Math.pow(j, tilt))
                .toArray();
        double least = 0.02 * Arrays.stream(tilted).max().orElseThrow();
        double[] moments = new double[3];
        for (int j = 0; j < f.length; j++) {
            for (int order = 0; order < 3 && tilted[j] > least; order++) {
                moments[order] += tilted[j] * Math.pow(f[j], order);
            }
        }
        double mean = moments[1] / moments[0];
        // The gain is the root of the power, so it is wider by the root of 2.
        double width = 4 * Math.sqrt(Math.log(2) * (moments[2] / moments[0] - mean * mean));
        return width > 0 ? Optional.of(Transducer.gaussian(rounded(mean), rounded(width / mean))) : Optional.empty();
    }

    /** Rounds to the digits that the verdict shows, so that the kept response gives the same image. */
    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue();
    }

    /** Fits a trial's frame with one response after another, and judges all in the weighting of the flat one. */
    private static final class Fitter {
        private final OperatorSet run;
        private final Setup setup;
        private final NDArray data;
        private final Whitening plain;

        Fitter(OperatorSet run, Problem trial, FloatArray frame) {
            this.run = run;
            setup = trial.setup();
            data = trial.data(run, frame);
            plain = new Whitening(run.forward(), setup, run.manager());
        }

        Optional<Candidate> withBand(Transducer band) {
            // A band that lies beyond the trial's grid cannot be judged on it.
            if (band.gain(Math.min(
                            band.centreFrequency(),
                            0.35 * setup.medium().soundSpeed() / setup.grid().pixel()))
                    < 0.2) {
                return Optional.empty();
            }
            Whitening whitening = new Whitening(
                    filtered(band), setup.toBuilder().transducer(band).build(), run.manager());
            return Optional.of(left(band, whitening, phase(whitening)));
        }

        Candidate left(Transducer band, Whitening whitening, double phase) {
            return Scope.value(() -> {
                NDArray turned = Phase.removal(run.manager(), setup, phase).apply(data);
                NDArray predicted = filtered(band).apply(QuickFit.image(whitening, turned));
                return new Candidate(
                        band.withPhase(phase),
                        QuickFit.leftBy(
                                plain.weighting().apply(predicted),
                                plain.weighting().apply(turned)));
            });
        }

        double phase(Whitening whitening) {
            return Phase.of(data, whitening, setup);
        }

        private ForwardModel filtered(Transducer band) {
            return LinearMap.of(run.forward()).then(Maps.filter(run.manager(), setup, band::gain));
        }
    }
}
