package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.function.IntUnaryOperator;
import patina.engine.FitWindow;
import patina.engine.Maps;
import patina.engine.Problem;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.CalibratorContext;
import patina.spi.Grid;
import patina.spi.Inverse;
import patina.spi.OperatorSet;
import patina.spi.PlanarSensor;
import patina.spi.Setup;

/**
 * Settles a plane's time zero on all of its points. Vessels are thin and positive, so their volume is most skewed when it is in focus. Under a plane, another
 * time zero only turns the phase of each wave in the volume, so one reconstruction serves all trials, and they all have the same energy.
 */
final class Skewness {
    /** The volume is made as if the pulse had come so many voxels of travel sooner, so that the sensor cuts no shallow vessel in two. */
    private static final int HEADROOM = 8;

    /** It has so many voxels on each side beyond the points. */
    private static final int MARGIN = 8;

    /** The voxels of travel between two trials. */
    private static final double STEP = 0.5;

    private static final int MOST_STEPS = 4;

    /** Its voxels grow where it would have more than about so many. */
    private static final double MOST_VOXELS = 2e7;

    private Skewness() {}

    /** Returns the best time zero near a setup's, by voxels no finer than some side in metres. The medium must be ideal. */
    static double timeZero(CalibratorContext context, Setup near, PlanarSensor plane, double finest) {
        double travel = near.medium().soundSpeed() * near.time().end();
        double voxel =
                Math.max(finest, Math.cbrt(plane.detectors() * plane.pitch(0) * plane.pitch(1) * travel / MOST_VOXELS));
        double samplesPerVoxel =
                voxel / (near.medium().soundSpeed() * near.time().dt());
        double timeZero = near.time().timeZero();
        IntUnaryOperator across = axis -> Maps.fastSize(plane.shape()[axis] * plane.pitch(axis) / voxel + 2 * MARGIN);
        int depth = Maps.fastSize(travel / voxel + 2 * HEADROOM);
        Problem problem = Problem.of(near.toBuilder()
                        .grid(Grid.of(voxel, depth, across.applyAsInt(0), across.applyAsInt(1)))
                        .time(near.time().withTimeZero(timeZero - HEADROOM * samplesPerVoxel))
                        .build())
                .conditioned();
        Script script = Script.load(Skewness.class, "calibration.torchscript");
        try (OperatorSet operators = context.operators(problem.setup())) {
            Inverse inverse = operators.inverse();
            NDArray data = new FitWindow(problem.setup())
                    .asMap(operators.manager())
                    .apply(problem.data(operators, context.subjectSample()));
            NDArray volume = inverse.apply(data).get(0);
            Parabola best = Parabola.atBottom(
                    i -> Scope.value(() -> -Tensors.value(script.tensor("skewness", volume, HEADROOM + i * STEP))),
                    -MOST_STEPS,
                    MOST_STEPS);
            return timeZero + best.place() * STEP * samplesPerVoxel;
        }
    }
}
