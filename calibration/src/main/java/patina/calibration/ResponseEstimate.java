package patina.scan;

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
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Scope;
import patina.engine.Whitening;
import patina.host.Plugins;
import patina.host.QuickFit;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.host.Trial;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Setup;
import patina.spi.TimeAxis;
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
    /** A candidate must leave less than this part of what the simpler one leaves. */
    private static final double CLEARLY = 0.85;

    /** The same for a phase, which has fewer ways to fit by chance. */
    private static final double CLEARLY_FOR_PHASE = 0.9;

    /** The powers of the frequency by which the data's power spectrum is tilted, for sharp and for rounder objects. */
    private static final List<Double> TILTS = List.of(1.0, 0.4);

    /** A Gaussian of this fractional bandwidth is flat, so it carries a phase alone. */
    private static final double FLAT = 1000;

    private record Candidate(Transducer response, double left) {}

    static ResponseEstimate of(Plugins plugins, Selection chosen, Setup setup, FloatArray frame) {
        Trial trial = chosen.name(Role.FORWARD).isPresent() ? Trial.whole(setup, frame) : Trial.of(setup, frame);
        try (Run run = new Run(
                plugins, trial.setup(), chosen.lenient(plugins).with(Role.SOLVER, Selection.AUTO), warning -> {})) {
            Fitter fitter = new Fitter(run, trial);
            Transducer flat = flat(setup.time());
            double before = fitter.left(flat, fitter.plain, 0).left;
            Candidate phased = fitter.left(flat, fitter.plain, fitter.phase(fitter.plain));
            Candidate best = phased.left < CLEARLY_FOR_PHASE * before ? phased : new Candidate(flat, before);
            double[] power = Trial.spectrum(setup, Trial.conditioned(setup, frame));
            double simpler = best.left;
            for (double tilt : TILTS) {
                Optional<Candidate> banded = band(setup, power, tilt).flatMap(fitter::withBand);
                if (banded.isPresent() && banded.get().left < Math.min(best.left, CLEARLY * simpler)) {
                    best = banded.get();
                }
            }
            return new ResponseEstimate(
                    Optional.of(best.response).filter(found -> !found.equals(flat)), before, best.left);
        }
    }

    /** Returns a response that is flat over a record's band, to carry a phase. */
    static Transducer flat(TimeAxis time) {
        return Transducer.gaussian(rounded(0.25 / time.dt()), FLAT);
    }

    /** Returns the phase alone, in radians, if an installed forward model serves the scan. */
    static OptionalDouble phase(Plugins plugins, Setup setup, FloatArray frame) {
        Trial trial = Trial.of(setup, frame);
        if (!trial.hasModel(plugins)) {
            return OptionalDouble.empty();
        }
        try (Run run = new Run(plugins, trial.setup(), Selection.NONE, warning -> {})) {
            Fitter fitter = new Fitter(run, trial);
            return OptionalDouble.of(fitter.phase(fitter.plain));
        }
    }

    /** Says what was found, and how to keep it. */
    String verdict() {
        return response.map(found -> String.format(
                        Locale.ROOT,
                        "The scan fits better with a response of phase %3$.0f degrees and %4$s: %5$.0f %% is left of it, not %6$.0f %%."
                                + " To keep it, put this in a setup file: response = \"%1$.3g:%2$s:%3$.0f\"",
                        found.centreFrequency(),
                        BigDecimal.valueOf(found.bandwidth())
                                .stripTrailingZeros()
                                .toPlainString(),
                        Math.toDegrees(found.constantPhase()),
                        found.bandwidth() == FLAT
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
        private final Run run;
        private final Setup setup;
        private final NDArray data;
        private final Whitening plain;

        Fitter(Run run, Trial trial) {
            this.run = run;
            setup = trial.setup();
            data = trial.data(run);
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
