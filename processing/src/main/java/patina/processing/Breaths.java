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
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Stop;
import patina.engine.Traces;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PreprocessorProvider;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.Stage;

/** Drops the pulses whose band-passed traces are unlike the median of their neighbours'. That median follows a change in oxygen, however sudden. */
@Component(service = PreprocessorProvider.class)
public final class Breaths implements PreprocessorProvider {
    private static final Option<Integer> NEIGHBOURS =
            Option.integer("neighbours", 7, 2, 100, "Frames on each side to compare with; more than a breath lasts");
    private static final Option<Double> DEVIATIONS = Option.number(
            "deviations", 5, 1, 100, "By how many robust deviations a breath is less like its neighbours than usual");

    private static final int MOST_DETECTORS = 32;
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
        double[] scores = unlikeness(input, wavelength, context);
        double usual = median(Arrays.stream(scores));
        double spread = DEVIATION_PER_MEDIAN * median(Arrays.stream(scores).map(score -> Math.abs(score - usual)));
        double most = usual + Math.max(context.get(DEVIATIONS) * spread, LEAST_SHARE * usual + ROUNDING);
        BitSet moved = new BitSet();
        IntStream.range(0, scores.length).filter(frame -> scores[frame] > most).forEach(moved::set);
        context.warn(String.format(
                Locale.ROOT,
                "Breaths at wavelength %d: %s",
                wavelength,
                moved.isEmpty()
                        ? "none"
                        : "dropping " + moved.cardinality() + " of " + scores.length + " chosen frames: "
                                + moved.toString().replaceAll("[{}]", "")));
        return moved;
    }

    /** Returns, for each frame, one minus its correlation with the median of its neighbours; or NaN if it is missing, or has too few. */
    private static double[] unlikeness(Series input, int wavelength, Context context) {
        int reach = context.get(NEIGHBOURS);
        NavigableMap<Integer, Optional<float[]>> near = new TreeMap<>();
        double[] scores = new double[input.frames()];
        for (int frame = 0; frame < scores.length; frame++) {
            near.headMap(frame - reach).clear();
            List<float[]> others = new ArrayList<>();
            for (int other = Math.max(0, frame - reach); other < Math.min(scores.length, frame + reach + 1); other++) {
                Optional<float[]> signature =
                        near.computeIfAbsent(other, each -> signature(input.values(each, wavelength), context.setup()));
                if (other != frame) {
                    signature.ifPresent(others::add);
                }
            }
            scores[frame] = Objects.requireNonNull(near.get(frame))
                    .filter(own -> others.size() > 1)
                    .map(own -> 1 - correlation(own, others))
                    .orElse(Double.NaN);
            Stop.check();
        }
        return scores;
    }

    /** Returns some traces' detail from one to four pixels, at norm 1. */
    private static Optional<float[]> signature(FloatArray traces, Setup setup) {
        if (traces.isMissing()) {
            return Optional.empty();
        }
        int detectors = traces.values().length / traces.size(0);
        int used = Math.min(MOST_DETECTORS, detectors);
        int width = (int) Math.max(1, Math.round(1 / setup.courant()));
        float[] binned = new float[(traces.size(0) / width + 1) * used];
        for (int t = setup.blankedSamples(); t < traces.size(0); t++) {
            for (int d = 0; d < used; d++) {
                binned[t / width * used + d] += traces.values()[t * detectors + d * detectors / used];
            }
        }
        float[] detail = new float[Math.max(0, binned.length - 5 * used)];
        double power = Double.MIN_NORMAL;
        for (int i = 0; i < detail.length; i++) {
            detail[i] = 2 * binned[i + 2 * used] - binned[i] - binned[i + 4 * used];
            power += (double) detail[i] * detail[i];
        }
        for (int i = 0; i < detail.length; i++) {
            detail[i] = (float) (detail[i] / Math.sqrt(power));
        }
        return Optional.of(detail);
    }

    private static double correlation(float[] own, List<float[]> others) {
        float[] column = new float[others.size()];
        double product = 0;
        double power = Double.MIN_NORMAL;
        for (int i = 0; i < own.length; i++) {
            for (int k = 0; k < column.length; k++) {
                column[k] = others.get(k)[i];
            }
            Arrays.sort(column);
            double median = (column[(column.length - 1) / 2] + column[column.length / 2]) / 2;
            product += median * own[i];
            power += median * median;
        }
        return product / Math.sqrt(power);
    }

    private static double median(DoubleStream values) {
        double[] finite = values.filter(Double::isFinite).toArray();
        return finite.length == 0 ? Double.NaN : Traces.median(finite);
    }
}
