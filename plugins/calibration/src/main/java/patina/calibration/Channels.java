package patina.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Traces;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Element;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.Setup;

/** Gives each channel the delay and the gain at which its trace best matches what all views predict for it. It follows the map, which would
 * otherwise lose to delays what the body has caused. */
@Component(service = CalibratorProvider.class)
public final class Channels extends BuiltIn {
    private static final Option<Double> GAIN = Option.number(
            "gain", 0.06, 0, 1, "By what share the channels must lessen the misfit; exact ones give less than 0.05");

    private static final String TASK = "Matching the channels";
    private static final int ROUNDS = 5;

    /** In pixels. A longer step could slip by a period, and a longer delay is a fault of the geometry. */
    private static final double LONGEST_STEP = 0.6;

    private static final double LATEST = 2;

    /** A channel that is further off than this factor is as good as dead. */
    private static final double STRONGEST = 2.5;

    @Override
    public String name() {
        return "channels";
    }

    @Override
    public String description() {
        return "Each channel's delay and gain";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.CHANNELS);
    }

    @Override
    public int order() {
        return 160;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Search.objection(setup);
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return Search.roundTheOutline(context, true, Channels::find);
    }

    private static Finding find(CalibratorContext context, Search search) {
        Agreement agreement = search.fine;
        FloatArray through = search.from(context.setup()).delays(agreement);
        int count = agreement.detectors.length;
        double[] delays = new double[count];
        double[] gains = DoubleStream.generate(() -> 1).limit(count).toArray();
        Agreement.Mismatch first = agreement.mismatch(through, gains, Search.JUDGING_STEPS);
        Agreement.Mismatch last = first;
        double enough = Math.pow(1 - context.get(GAIN), 2);
        for (int round = 1; round <= ROUNDS; round++) {
            context.monitor().progress(TASK, round - 1L, ROUNDS);
            improve(last, delays, gains);
            int each = through.values().length / count;
            last = agreement.mismatch(
                    FloatArray.generate(i -> through.values()[i] + delays[i / each], through.shape()),
                    gains,
                    Search.JUDGING_STEPS);
            // Most of the gain comes at once, so a first round that brings under a third of what is needed settles it.
            if (round == 1 && last.share() > Math.cbrt(enough) * first.share()) {
                break;
            }
        }
        context.monitor().progress(TASK, ROUNDS, ROUNDS);
        // Gains can silence the channels that disagree, and so lessen the misfit of mere noise. Delays that were fitted
        // to noise make it agree, so they are left out of the question.
        if (last.share() < enough * first.share() && !agreement.hearsAnything(through)) {
            return Finding.nothing("Nothing found of the channels: they agree on an image no more than noise would.");
        }
        double seconds =
                agreement.setup.grid().pixel() / agreement.setup.medium().soundSpeed();
        List<Element> elements = new ArrayList<>(context.setup().elements());
        for (int d = 0; d < count; d++) {
            Element was = elements.get(agreement.detectors[d]);
            elements.set(
                    agreement.detectors[d],
                    was.withDelay((float) (was.delay() + seconds * delays[d]))
                            .withGain((float) (was.gain() * gains[d])));
        }

        String spread = String.format(
                Locale.ROOT,
                "with delays of %.0f ns and gains of %.0f %% (RMS)",
                1e9 * seconds * rms(Arrays.stream(delays)),
                100 * rms(Arrays.stream(gains).map(Math::log)));
        return new Evidence(Math.sqrt(first.share()), Math.sqrt(last.share()))
                .of(
                        context,
                        context.setup().toBuilder().elements(elements).build(),
                        context.get(GAIN),
                        "a table of the channels",
                        spread);
    }

    /** Takes a step of Gauss and Newton for each channel. What all share is the medium's or the image's, and is left out. */
    private static void improve(Agreement.Mismatch misfit, double[] delays, double[] gains) {
        double delay = Arrays.stream(misfit.lags()).average().orElseThrow();
        double gain = Traces.median(misfit.gains().clone());
        for (int d = 0; d < delays.length; d++) {
            delays[d] = clamp(delays[d] + clamp(misfit.lags()[d] - delay, LONGEST_STEP), LATEST);
            gains[d] = gain > 0 && misfit.gains()[d] > 0
                    ? Math.exp(clamp(Math.log(misfit.gains()[d] / gain), Math.log(STRONGEST)))
                    : 1;
        }
    }

    private static double clamp(double value, double most) {
        return Math.max(-most, Math.min(most, value));
    }

    private static double rms(DoubleStream values) {
        return Math.sqrt(values.map(value -> value * value).average().orElseThrow());
    }
}
