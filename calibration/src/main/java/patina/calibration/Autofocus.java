package patina.scan;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.engine.FitWindow;
import patina.engine.Objections;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.host.Trial;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setup;

/** Searches for the sound speed at which a frame is best in focus, and says when there is none. */
public final class Autofocus {
    private static final int SLOWEST = 1350;
    private static final int FASTEST = 1650;
    private static final int COARSE = 15;
    private static final int FINE = 4;

    /** A peak must stand this many times above the curve's median, and above any other that is not close by. */
    private static final double ABOVE_MEDIAN = 1.04;

    private static final double ABOVE_RIVALS = 1.02;
    private static final int CLOSE = 45;
    private static final String TASK = "Focusing";

    /**
     * A fit that leaves over a sixth of a one-sided scan lacks the scanner's response, and then a glow makes up for the
     * wrong speed as well. Such a scan is focused by its direct image's sharpness.
     */
    private static final double TRUSTED_FIT = 6;

    private final Plugins plugins;
    private final Selection model;
    private final Monitor monitor;
    private final NavigableMap<Double, Double> curve = new TreeMap<>();
    private final Optional<String> doubt;
    private final double speed;

    Autofocus(Plugins plugins, Setup given, FloatArray frame, Selection chosen, boolean digitised, Monitor monitor) {
        this.plugins = plugins;
        this.monitor = monitor;
        model = chosen.lenient(plugins).with(Role.SOLVER, Selection.AUTO);
        Setup setup = at(given, (SLOWEST + FASTEST) / 2.0);
        Trial trial = chosen.name(Role.FORWARD).isPresent() ? Trial.whole(setup, frame) : Trial.of(setup, frame);
        try (Run run = new Run(plugins, trial.setup(), model, monitor::note)) {
            FocusMeasure measure = new FocusMeasure(run, trial);
            int step = (int) Math.max(FINE, Math.min(COARSE, measure.step()));
            UnaryOperator<List<Double>> traced = measure::at;
            trace(traced, measure.batchSize(), step);
            boolean scanner = digitised || FitWindow.isNeeded(setup);
            boolean bySharpness = !measure.isOpposed() && scanner && Collections.max(curve.values()) < TRUSTED_FIT;
            if (bySharpness) {
                traced = speeds -> speeds.stream()
                        .map(candidate -> sharpness(at(setup, candidate), frame))
                        .toList();
                trace(traced, 1, step);
            }
            double coarse = Collections.max(curve.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            double median = curve.values().stream().sorted().toList().get(curve.size() / 2);
            doubt = doubt(coarse, Math.max(ABOVE_MEDIAN * median, measure.least()));
            speed = measure.isOpposed() || bySharpness
                    ? climb(oneByOne(traced), curve, coarse, step)
                    : climb(candidate -> carefulFit(trial, candidate), Map.of(), coarse, step);
        }
    }

    private void trace(UnaryOperator<List<Double>> measure, int batchSize, int step) {
        List<Double> speeds = IntStream.iterate(SLOWEST, each -> each < FASTEST + step, each -> each + step)
                .mapToObj(each -> (double) Math.min(FASTEST, each))
                .toList();
        for (int from = 0; from < speeds.size(); from += batchSize) {
            List<Double> batch = speeds.subList(from, Math.min(speeds.size(), from + batchSize));
            List<Double> values = measure.apply(batch);
            for (int i = 0; i < batch.size(); i++) {
                curve.put(batch.get(i), values.get(i));
            }
            monitor.progress(TASK, (long) from + batch.size(), speeds.size());
        }
    }

    private static DoubleUnaryOperator oneByOne(UnaryOperator<List<Double>> measure) {
        return candidate -> measure.apply(List.of(candidate)).get(0);
    }

    private double carefulFit(Trial trial, double candidate) {
        Trial own = new Trial(at(trial.setup(), candidate), trial.frame());
        try (Run run = new Run(plugins, own.setup(), model, note -> {})) {
            return new FocusMeasure(run, own).carefulFit();
        }
    }

    private double sharpness(Setup setup, FloatArray frame) {
        try (Run run = new Run(plugins, setup, model, note -> {})) {
            return ImageFilters.sharpness(
                    run.invert(FloatArray.stack(List.of(frame))).frame(0));
        }
    }

    static Setup at(Setup setup, double speed) {
        return setup.toBuilder()
                .medium(setup.medium().withSoundSpeed(FloatArray.of(new float[] {(float) speed})))
                .build();
    }

    /** Returns the best speed in m/s. */
    public double speed() {
        return speed;
    }

    public boolean isClear() {
        return doubt.isEmpty();
    }

    public SortedMap<Double, Double> curve() {
        return curve;
    }

    String verdict() {
        return String.format(
                Locale.ROOT,
                "The image is sharpest at %.0f m/s%s.",
                speed(),
                doubt.map(reason -> ", " + reason + ", so do not trust it").orElse(""));
    }

    /** Walks up a measure from the curve's peak, and returns the top of a parabola through the last three points. */
    private static double climb(DoubleUnaryOperator measure, Map<Double, Double> known, double start, int step) {
        Map<Double, Double> seen = new HashMap<>(known);
        DoubleUnaryOperator value = at -> Math.log(1e-12 + seen.computeIfAbsent(at, measure::applyAsDouble));
        double best = start;
        for (int stride : new int[] {step, (step + 1) / 2}) {
            int way = value.applyAsDouble(best + stride) > value.applyAsDouble(best) ? stride : -stride;
            while (Math.abs(best - start) < CLOSE && value.applyAsDouble(best + way) > value.applyAsDouble(best)) {
                best += way;
            }
        }
        int half = (step + 1) / 2;
        double before = value.applyAsDouble(best - half);
        double after = value.applyAsDouble(best + half);
        double bend = 2 * value.applyAsDouble(best) - before - after;
        return Math.rint(best + (bend > 0 ? half * Math.max(-1, Math.min(1, (after - before) / (2 * bend))) : 0));
    }

    private Optional<String> doubt(double best, double least) {
        double peak = Collections.max(curve.values());
        if (best < SLOWEST + COARSE || best > FASTEST - COARSE) {
            return Optional.of("the end of the range searched");
        }
        boolean rival = curve.entrySet().stream()
                .filter(point -> Math.abs(point.getKey() - best) > CLOSE)
                .anyMatch(point -> ABOVE_RIVALS * point.getValue() >= peak);
        return Objections.unless(peak > least && !rival, "but the curve has no clear peak");
    }
}
