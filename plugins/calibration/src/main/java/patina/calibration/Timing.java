package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import patina.engine.FitWindow;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.CalibratorContext;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.OperatorSet;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/**
 * How well a frame is explained under any time zero and sound speed near its own. A wrong pair gives the image negative lobes, which a fit that is not
 * negative leaves unexplained. All pairs are judged on the same data under the same weighting, and only the model changes.
 */
final class Timing implements AutoCloseable {
    private static final int STEPS = 12;

    /** Waves longer than so many pixels fit any timing, and would only level the measure. */
    private static final double LONGEST_WAVE = 12;

    private final CalibratorContext context;
    private final double earliest;
    private final Setup trial;
    private final OperatorSet operators;
    private final Whitening whitening;
    private final LinearMap weighting;
    private final NDArray data;

    private final Map<List<Double>, Double> known = new HashMap<>();

    /** Prepares for time zero up to some samples from the setup's. */
    Timing(CalibratorContext context, double reach) {
        this.context = context;
        Setup given = context.setup();
        // The trial keeps nothing from before its pulse, so that is the earliest.
        earliest = given.time().timeZero() - reach;
        FloatArray frame = context.subjectSample();
        Problem problem = Problem.forTrials(
                context,
                given.toBuilder().time(given.time().withTimeZero(earliest)).build(),
                frame);
        trial = deepened(problem.setup());
        if (trial.time().end() < 3 * reach * given.time().dt()) {
            throw new InputException(
                    "The record is too short to search %.0f samples either way for time zero. Lower that with --set time-zero.reach=N.",
                    reach);
        }
        operators = context.operators(trial);
        try {
            double lowest =
                    trial.medium().soundSpeed() / (LONGEST_WAVE * trial.grid().pixel());
            whitening = new Whitening(operators.forward(), trial, operators.manager());
            weighting =
                    whitening.weighting().then(Maps.filter(operators.manager(), trial, f -> f / Math.hypot(f, lowest)));
            data = weighting.apply(problem.data(operators, frame));
        } catch (RuntimeException e) {
            operators.close();
            throw e;
        }
    }

    /** A later pulse would gain by bringing sources into a volume that ends above them, so a plane's reaches as deep as its record. */
    private static Setup deepened(Setup setup) {
        if (!FitWindow.isPlane(setup) || !setup.medium().isIdeal()) {
            return setup;
        }
        Grid grid = setup.grid();
        int depth = (int) Math.ceil(setup.medium().soundSpeed() * setup.time().end() / grid.pixel());
        return setup.toBuilder()
                .grid(Grid.of(grid.pixel(), depth, grid.size(1), grid.size(2)))
                .build();
    }

    /** Returns the samples in which sound crosses one of the trial's pixels. */
    double samplesPerPixel() {
        return trial.grid().pixel()
                / (trial.medium().soundSpeed() * context.setup().time().dt());
    }

    /** Returns the share of the data that is left with the pulse at some sample, and some speed in m/s. */
    double left(double timeZero, double speed) {
        return known.computeIfAbsent(List.of(timeZero, speed), pair -> {
            try (OperatorSet own = context.operators(at(timeZero, speed))) {
                // Larger pixels each have more detectors, and a stronger model would get further in the same steps.
                double gain = Math.pow(trial.medium().soundSpeed() / speed, FitWindow.isPlane(trial) ? 1 : 0.5);
                LinearMap weighted = LinearMap.of(own.forward())
                        .then(weighting)
                        .then(Maps.scale(Tensors.table(own.manager(), i -> gain, 1)));
                return Scope.value(() -> QuickFit.leftBy(
                        weighted.apply(QuickFit.ofWhitened(whitening.withModel(weighted), data, STEPS, 0)), data));
            }
        });
    }

    /**
     * Returns the time zero to take, given the one that fits best at some speed. A plane is fitted on a crop, where sound from beside it can pull
     * the best fit by a few samples, so the whole scan has the last word.
     */
    double settled(double timeZero, double speed) {
        Setup given = context.setup();
        if (!(FitWindow.isPlane(given) && given.medium().isIdeal() && given.sensor() instanceof PlanarSensor plane)) {
            return timeZero;
        }
        Setup near = given.toBuilder()
                .time(given.time().withTimeZero(timeZero))
                .medium(given.medium().withSoundSpeed(speed))
                .build();
        return Skewness.timeZero(context, near, plane, trial.grid().pixel());
    }

    /** Pixels grow with the speed, so that they hold the same frequencies. */
    private Setup at(double timeZero, double speed) {
        TimeAxis time = trial.time();
        Setup.Builder setup = trial.toBuilder()
                .time(time.withTimeZero(time.timeZero()
                        + (timeZero - earliest) * context.setup().time().dt() / time.dt()));
        double faster = speed / trial.medium().soundSpeed();
        return (faster == 1
                        ? setup
                        : setup.grid(Grid.of(
                                        faster * trial.grid().pixel(),
                                        trial.grid().shape()))
                                .medium(trial.medium().withSoundSpeed(speed)))
                .build();
    }

    @Override
    public void close() {
        operators.close();
    }
}
