package patina.calibration;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.FloatArray;
import patina.spi.OperatorSet;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/**
 * How well a frame is in focus at a sound speed. Sharpness is a last resort, since a wrong speed can collapse a round edge onto
 * a point. Where detectors face each other, their images must agree. Where they do not, a wrong speed gives the image
 * negative lobes, so a non-negative one fits the data less well.
 *
 * <p>Another speed is the same as the record played at another rate, so one operator serves all.
 */
final class FocusMeasure {
    /** So many of the detectors must have another within {@link #FACING} of the opposite direction. */
    private static final double OPPOSED_SHARE = 0.3;

    private static final double FACING = Math.toRadians(12);
    private static final int FIT_STEPS = 12;
    private static final int CAREFUL_STEPS = 50;
    private static final double CAREFUL_COST = 0.002;
    private static final double FIT_COST = 0.01;
    private static final int PHASE_STEPS = 30;
    private static final double PHASE_COST = 0.004;
    private static final double PHASE_STRIDE = Math.toRadians(25);
    private static final int MOST_SPEEDS = 16;
    private static final long BATCH_VALUES = 1 << 21;

    /** Noise, or a speed that is far off, makes opposite views agree by less than this. */
    private static final double LEAST_AGREEMENT = 0.15;

    private final Setup setup;
    private final Whitening whitening;
    private final NDArray data;
    private final boolean opposed;

    /** The filters that give the two parts of the analytic signal. */
    private final List<LinearMap> analytic;

    /** Takes conditioned data, as a batch of one. */
    FocusMeasure(OperatorSet run, Setup setup, NDArray data) {
        this.setup = setup;
        whitening = new Whitening(run.forward(), setup, run.manager());
        this.data = data;
        analytic = Stream.of(0.0, Math.PI / 2)
                .map(phase -> Filters.complex(
                        run.manager(), setup, f -> Math.sqrt(f * setup.time().dt()), f -> phase))
                .toList();
        opposed = isOpposed(setup);
    }

    static boolean isOpposed(Setup setup) {
        return areOpposed(setup.sensor().positions(setup.grid()));
    }

    /** Tells whether detectors face each other across the origin of their places. */
    static boolean areOpposed(List<Position> places) {
        double cosine = Math.cos(FACING);
        long facing = places.stream()
                .filter(a -> places.stream().anyMatch(b -> -a.dot(b) > cosine * a.length() * b.length()))
                .count();
        return (double) facing >= OPPOSED_SHARE * places.size();
    }

    /** Returns the step in m/s that cannot miss a peak: the one that moves the image's centre by a pixel. */
    double step() {
        double distance = setup.sensor().positions(setup.grid()).stream()
                .mapToDouble(Position::length)
                .average()
                .orElseThrow();
        return opposed ? setup.medium().soundSpeed() * setup.grid().pixel() / distance : Double.MAX_VALUE;
    }

    /** Returns the value below which a peak means nothing. */
    double least() {
        return opposed ? LEAST_AGREEMENT : 0;
    }

    /** Returns how many speeds to try at once. They pass through the operators as the frames of one batch. */
    int batchSize() {
        long largest = Math.max(data.size(), FloatArray.count(setup.grid().shape()));
        return (int) Math.max(1, Math.min(MOST_SPEEDS, BATCH_VALUES / largest));
    }

    /** Returns the measure at each of some speeds in m/s; the higher, the better. */
    List<Double> at(List<Double> speeds) {
        return Scope.value(() -> {
            NDArray y = NDArrays.concat(
                    new NDList(speeds.stream().map(this::playedFor).toList()));
            return opposed ? agreements(y) : fits(y, FIT_STEPS, FIT_COST);
        });
    }

    boolean isOpposed() {
        return opposed;
    }

    /** Returns the measure of a long fit at the setup's own speed. {@link #at} can peak 2 % too high on a smooth object. */
    double carefulFit() {
        return Scope.value(() -> fits(data, CAREFUL_STEPS, CAREFUL_COST).get(0));
    }

    /** Returns the phase in radians that the data seems to have, at the setup's own speed. */
    double phase() {
        return Phase.of(data, whitening, setup);
    }

    /**
     * Returns the measure of a fit at the setup's own speed, with the best phase near a given one. A wrong phase delays a pulse as
     * a wrong speed does, so neither can be found alone.
     */
    double fitWithBestPhase(double near) {
        Map<Integer, Double> seen = new HashMap<>();
        IntToDoubleFunction left = strides -> seen.computeIfAbsent(
                strides,
                key -> 1
                        / Scope.value(() -> fits(
                                        Phase.removal(data.getManager(), setup, near + key * PHASE_STRIDE)
                                                .apply(data),
                                        PHASE_STEPS,
                                        PHASE_COST)
                                .get(0)));
        int most = (int) Math.ceil(Math.PI / PHASE_STRIDE);
        double bottom = Parabola.atBottom(left, -most, most).value();
        return 1 / Math.max(Collections.min(seen.values()) / 2, bottom);
    }

    private NDArray playedFor(double speed) {
        TimeAxis time = setup.time();
        TimeAxis played = TimeAxis.of(
                        time.samples(), time.dt() * speed / setup.medium().soundSpeed())
                .withTimeZero(time.timeZero());
        return Sinc.resample(played, time, setup.sensor().shape().length).apply(data);
    }

    private List<Double> agreements(NDArray y) {
        NDArray weighted = whitening.weighting().apply(y);
        List<NDArray> parts = analytic.stream()
                .map(filter -> whitening.model().adjoint(filter.apply(weighted)))
                .toList();
        return forEachFrame(parts.get(0), parts.get(1), FocusMeasure::agreement);
    }

    /** In the sum of the analytic image's square only the products of opposite views remain, whatever the response's phase. */
    private static double agreement(NDArray realPart, NDArray imaginaryPart) {
        double real = Tensors.dot(realPart, realPart);
        double imaginary = Tensors.dot(imaginaryPart, imaginaryPart);
        return Math.hypot(real - imaginary, 2 * Tensors.dot(realPart, imaginaryPart))
                / Math.max(1e-300, real + imaginary);
    }

    private List<Double> fits(NDArray y, int steps, double cost) {
        return forEachFrame(
                whitening.model().apply(QuickFit.image(whitening, y, steps, cost)),
                whitening.weighting().apply(y),
                (predicted, wanted) -> 1 / Math.max(1e-6, QuickFit.leftBy(predicted, wanted)));
    }

    private static List<Double> forEachFrame(NDArray a, NDArray b, ToDoubleBiFunction<NDArray, NDArray> measure) {
        return LongStream.range(0, a.size(0))
                .mapToObj(i -> measure.applyAsDouble(a.get(i), b.get(i)))
                .toList();
    }
}
