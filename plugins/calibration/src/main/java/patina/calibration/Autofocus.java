package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Objections;
import patina.engine.Problem;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.Acquisition;
import patina.spi.CalibratorContext;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.OperatorSet;
import patina.spi.Position;
import patina.spi.Setup;

/** Searches for the sound speed at which a frame is best in focus, and says when there is none. */
final class Autofocus {
    /** The search takes steps of at most and at least so many m/s. */
    private static final int COARSE = 15;

    private static final int FINE = 4;

    /** A peak must stand this many times above the curve's median, and above any other that is not close by. */
    private static final double ABOVE_MEDIAN = 1.04;

    private static final double ABOVE_RIVALS = 1.02;
    private static final int CLOSE = 45;
    private static final String TASK = "Focusing";

    /**
     * A flat array passes a narrow band. A fit that leaves over a sixth of its scan lacks that band, and then a smooth background
     * makes up for the wrong speed as well. Such a scan is focused by its direct image's sharpness. An arc's never is, since a
     * wrong speed collapses a round edge that it surrounds onto a point.
     */
    private static final double TRUSTED_FIT = 6;

    private final CalibratorContext context;
    private final int slowest;
    private final int fastest;
    private final NavigableMap<Double, Double> curve = new TreeMap<>();
    private final Optional<String> caveat;
    private final double speed;

    /** The focus at that speed over that at the given one. */
    private final double gain;

    Autofocus(CalibratorContext context, int slowest, int fastest) {
        this.context = context;
        this.slowest = slowest;
        this.fastest = fastest;
        Setup setup = at(context.setup(), (slowest + fastest) / 2.0);
        FloatArray frame = context.subjectSample();
        Problem trial = Problem.forTrials(context, setup, frame);
        try (OperatorSet operators = context.operators(trial.setup())) {
            NDArray data = trial.data(operators, frame);
            FocusMeasure measure = new FocusMeasure(operators, trial.setup(), data);
            int step = (int) Math.max(FINE, Math.min(COARSE, measure.step()));
            boolean scanner = context.acquisition() == Acquisition.MEASURED || FitWindow.isNeeded(setup);
            boolean coupled = setup.medium().couplant().isPresent();
            DoubleUnaryOperator careful;
            Map<Double, Double> known = curve;
            if (coupled || (scanner && !measure.isOpposed() && !isFlat(setup))) {
                double phase = measure.phase();
                step = 2 * COARSE;
                careful =
                        candidate -> measured(at(trial.setup(), candidate), data, each -> each.fitWithBestPhase(phase));
                trace(careful, step);
            } else {
                trace(measure::at, measure.batchSize(), step);
                if (measure.isOpposed()) {
                    careful = candidate -> measure.at(List.of(candidate)).get(0);
                } else if (scanner && !FitWindow.isPlane(setup) && Collections.max(curve.values()) < TRUSTED_FIT) {
                    careful = candidate -> sharpness(at(setup, candidate), frame);
                    trace(careful, step);
                } else {
                    careful = candidate -> measured(at(trial.setup(), candidate), data, FocusMeasure::carefulFit);
                    known = Map.of();
                }
            }
            double coarse = Collections.max(curve.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            double median = curve.values().stream().sorted().toList().get(curve.size() / 2);
            caveat = caveat(coarse, Math.max(ABOVE_MEDIAN * median, measure.least()));
            speed = climb(careful, known, coarse, step);
            gain = context.wasAskedFor()
                    ? Double.POSITIVE_INFINITY
                    : careful.applyAsDouble(speed)
                            / careful.applyAsDouble(context.setup().medium().soundSpeed());
        }
    }

    private static boolean isFlat(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        return Stream.<ToDoubleFunction<Position>>of(Position::x, Position::y)
                        .anyMatch(axis -> spread(places, axis) < setup.grid().pixel())
                || (setup.grid().shape().length == 3
                        && spread(places, Position::z) < setup.grid().pixel());
    }

    private static double spread(List<Position> places, ToDoubleFunction<Position> axis) {
        DoubleSummaryStatistics along = places.stream().mapToDouble(axis).summaryStatistics();
        return along.getMax() - along.getMin();
    }

    private double sharpness(Setup setup, FloatArray frame) {
        try (OperatorSet operators = context.operators(setup)) {
            NDArray data = operators
                    .conditioning()
                    .apply(Tensors.of(operators.manager(), frame).expandDims(0));
            return Tensors.value(Script.load(Autofocus.class, "calibration.torchscript")
                    .tensor("sharpness", operators.inverse().apply(data).squeeze(0)));
        }
    }

    private void trace(DoubleUnaryOperator measure, int step) {
        trace(speeds -> List.of(measure.applyAsDouble(speeds.get(0))), 1, step);
    }

    private void trace(UnaryOperator<List<Double>> measure, int batchSize, int step) {
        List<Double> speeds = IntStream.iterate(slowest, each -> each < fastest + step, each -> each + step)
                .mapToObj(each -> (double) Math.min(fastest, each))
                .toList();
        for (int from = 0; from < speeds.size(); from += batchSize) {
            List<Double> batch = speeds.subList(from, Math.min(speeds.size(), from + batchSize));
            List<Double> values = measure.apply(batch);
            for (int i = 0; i < batch.size(); i++) {
                curve.put(batch.get(i), values.get(i));
            }
            context.monitor().progress(TASK, (long) from + batch.size(), speeds.size());
        }
    }

    private double measured(Setup setup, NDArray data, ToDoubleFunction<FocusMeasure> measure) {
        try (OperatorSet operators = context.operators(setup)) {
            return measure.applyAsDouble(new FocusMeasure(operators, setup, data));
        }
    }

    private static Setup at(Setup setup, double speed) {
        return setup.toBuilder().medium(setup.medium().withSoundSpeed(speed)).build();
    }

    Finding finding(double leastGain) {
        if (caveat.isEmpty() && gain < 1 + leastGain) {
            return Finding.nothing(String.format(
                            Locale.ROOT,
                            "The speed stays at %.0f m/s, since the best one (%.0f) is hardly sharper.",
                            context.setup().medium().soundSpeed(),
                            speed))
                    .withCurve(curve);
        }
        Finding found = Finding.of(
                        at(context.setup(), speed),
                        String.format(Locale.ROOT, "The image is sharpest at %.0f m/s.", speed))
                .withCurve(curve);
        return caveat.map(found::withCaveat).orElse(found);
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

    private Optional<String> caveat(double best, double least) {
        double peak = Collections.max(curve.values());
        if (best < slowest + COARSE || best > fastest - COARSE) {
            return Optional.of("that is the end of the range searched");
        }
        boolean rival = curve.entrySet().stream()
                .filter(point -> Math.abs(point.getKey() - best) > CLOSE)
                .anyMatch(point -> ABOVE_RIVALS * point.getValue() >= peak);
        return Objections.unless(peak > least && !rival, "the curve has no clear peak");
    }
}
