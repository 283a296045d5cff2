package patina.scan;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.stream.Stream;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.host.QuickFit;
import patina.host.Run;
import patina.host.Trial;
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

    /** Noise, or a speed that is far off, makes opposite views agree by less than this. */
    private static final double LEAST_AGREEMENT = 0.15;

    private final Setup setup;
    private final Whitening whitening;
    private final NDArray data;
    private final boolean opposed;

    /** The filters that give the two parts of the analytic signal. */
    private final List<LinearMap> analytic;

    FocusMeasure(Run run, Trial trial) {

        setup = trial.setup();
        whitening = new Whitening(run.forward(), setup, run.manager());
        data = trial.data(run);
        analytic = Stream.of(0.0, Math.PI / 2)
                .map(phase -> Filters.complex(
                        run.manager(), setup, f -> Math.sqrt(f * setup.time().dt()), f -> phase))
                .toList();
        List<Position> places = setup.sensor().positions(setup.grid());
        long facing = places.stream()
                .filter(a -> places.stream().anyMatch(b -> -a.dot(b) > Math.cos(FACING) * a.length() * b.length()))
                .count();
        opposed = (double) facing >= OPPOSED_SHARE * places.size();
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

    /** Returns the measure at a speed in m/s; the higher, the better. */
    double at(double speed) {
        TimeAxis time = setup.time();
        TimeAxis played = TimeAxis.of(
                        time.samples(), time.dt() * speed / setup.medium().soundSpeed())
                .withTimeZero(time.timeZero());
        return Scope.value(() -> {
            NDArray y =
                    Sinc.resample(played, time, setup.sensor().shape().length).apply(data);
            return opposed ? agreement(y) : fit(y, FIT_STEPS, FIT_COST);
        });
    }

    boolean isOpposed() {
        return opposed;
    }

    /** Returns the measure of a long fit at the setup's own speed. {@link #at} can peak 2 % too high on a smooth object. */
    double carefulFit() {
        return Scope.value(() -> fit(data, CAREFUL_STEPS, CAREFUL_COST));
    }

    /** In the sum of the analytic image's square only the products of opposite views remain, whatever the response's phase. */
    private double agreement(NDArray y) {
        NDArray weighted = whitening.weighting().apply(y);
        List<NDArray> parts = analytic.stream()
                .map(filter -> whitening.model().adjoint(filter.apply(weighted)))
                .toList();
        double real = Tensors.dot(parts.get(0), parts.get(0));
        double imaginary = Tensors.dot(parts.get(1), parts.get(1));
        return Math.hypot(real - imaginary, 2 * Tensors.dot(parts.get(0), parts.get(1)))
                / Math.max(1e-300, real + imaginary);
    }

    private double fit(NDArray y, int steps, double cost) {

        NDArray image = QuickFit.image(whitening, y, steps, cost);
        return 1
                / Math.max(
                        1e-6,
                        QuickFit.leftBy(
                                whitening.model().apply(image),
                                whitening.weighting().apply(y)));
    }
}
