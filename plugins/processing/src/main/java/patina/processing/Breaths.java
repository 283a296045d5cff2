package patina.processing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Stop;
import patina.engine.Traces;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PreprocessorProvider;
import patina.spi.Series;
import patina.spi.Stage;

/**
 * Drops the pulses whose band-passed traces are unlike the median of their neighbours'. That median follows a lasting change, however sudden. A
 * brief change of contrast, such as a dye's first pass, alters the strength of echoes and not their times, and is kept.
 */
@Component(service = PreprocessorProvider.class)
public final class Breaths implements PreprocessorProvider {
    private static final Option<Integer> NEIGHBOURS =
            Option.integer("neighbours", 7, 2, 100, "Frames on each side to compare with; more than a breath lasts");
    private static final Option<Double> DEVIATIONS = Option.number(
            "deviations", 5, 1, 100, "By how many robust deviations a breath is less like its neighbours than usual");

    /** A change is one of contrast if gains explain more of it than shifts do, and at least this share. */
    private static final double LEAST_CONTRAST = 0.15;

    private static final double DEVIATION_PER_MEDIAN = 1.48;

    /** Pulses of unequal energy differ in their noise, so a breath must also exceed the usual unlikeness by this share of it. */
    private static final double LEAST_SHARE = 0.5;

    private static final double ROUNDING = 1e-3;

    @Override
    public String name() {
        return "breaths";
    }

    @Override
    public String description() {
        return "Drops the pulses that were taken during a breath; --motion reject turns it on";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(NEIGHBOURS, DEVIATIONS);
    }

    @Override
    public Stage create(Context context) {
        Map<Integer, BitSet> moved = new HashMap<>();
        return (input, frame, wavelength) -> {
            FloatArray traces = input.values(frame, wavelength);
            return moved.computeIfAbsent(wavelength, w -> find(input, w, context))
                            .get(frame)
                    ? FloatArray.missing(traces.shape())
                    : traces;
        };
    }

    private static BitSet find(Series input, int wavelength, Context context) {
        SortedMap<Integer, Signature.Unlikeness> all = unlikeness(input, wavelength, context);
        double[] scores =
                all.values().stream().mapToDouble(Signature.Unlikeness::plain).toArray();
        double usual = median(Arrays.stream(scores));
        double spread = DEVIATION_PER_MEDIAN * median(Arrays.stream(scores).map(score -> Math.abs(score - usual)));
        double most = usual + Math.max(context.get(DEVIATIONS) * spread, LEAST_SHARE * usual + ROUNDING);
        BitSet moved = new BitSet();
        double evened = median(all.values().stream().mapToDouble(Signature.Unlikeness::evened));
        double shifted = median(all.values().stream().mapToDouble(Signature.Unlikeness::shifted));
        all.forEach((frame, own) -> {
            double excess = own.plain() - usual;
            double byGains = excess - (own.evened() - evened);
            double byShifts = own.evened() - evened - (own.shifted() - shifted);
            moved.set(frame, own.plain() > most && byGains < Math.max(byShifts, LEAST_CONTRAST * excess));
        });
        context.warn(String.format(
                Locale.ROOT,
                "Breaths at wavelength %d: %s",
                wavelength,
                moved.isEmpty()
                        ? "none"
                        : "dropping " + moved.cardinality() + " of " + input.frames() + " chosen frames: "
                                + moved.toString().replaceAll("[{}]", "")));
        return moved;
    }

    /** Compares each frame with the median of its neighbours, unless it is missing or has too few. */
    private static SortedMap<Integer, Signature.Unlikeness> unlikeness(Series input, int wavelength, Context context) {
        int reach = context.get(NEIGHBOURS);
        NavigableMap<Integer, Optional<Signature>> near = new TreeMap<>();
        SortedMap<Integer, Signature.Unlikeness> scores = new TreeMap<>();
        for (int frame = 0; frame < input.frames(); frame++) {
            near.headMap(frame - reach).clear();
            List<Signature> others = new ArrayList<>();
            for (int other = Math.max(0, frame - reach); other < Math.min(input.frames(), frame + reach + 1); other++) {
                Optional<Signature> signature =
                        near.computeIfAbsent(other, each -> Optional.of(input.values(each, wavelength))
                                .filter(traces -> !traces.isMissing())
                                .map(traces -> Signature.of(traces, context.setup())));
                if (other != frame) {
                    signature.ifPresent(others::add);
                }
            }
            Optional<Signature> own = Objects.requireNonNull(near.get(frame));
            if (own.isPresent() && others.size() > 1) {
                scores.put(frame, own.get().comparedWith(Signature.median(others)));
            }
            Stop.check();
        }
        return scores;
    }

    private static double median(DoubleStream values) {
        double[] finite = values.filter(Double::isFinite).toArray();
        return finite.length == 0 ? Double.NaN : Traces.median(finite);
    }
}
