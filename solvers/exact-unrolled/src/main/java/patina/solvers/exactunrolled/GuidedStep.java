package patina.solvers.exactunrolled;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.solvers.common.Step;
import patina.solvers.common.Unrolled;
import patina.spi.ForwardModel;
import patina.spi.Grid;
import patina.spi.Inverse;
import patina.spi.Parameter;
import patina.spi.PlanarSensor;
import patina.spi.PrimalNetwork;
import patina.spi.SolverContext;

/**
 * A step along the inverse of the data residual, then a network that sees that direction too. The state is the image x
 * and a few channels h in which the network keeps what it likes.
 */
final class GuidedStep implements Step {
    private static final int MEMORY_CHANNELS = 4;

    /** Brings the direction, which is small near a solution, to about the image's range. */
    private static final double DIRECTION_GAIN = 4;

    private final ForwardModel forward;
    private final Inverse inverse;
    private final PrimalNetwork network;
    private final double unit;
    private final List<Parameter> lengths;
    private final NDArray remoteness;

    GuidedStep(SolverContext context, double unit) {
        this.unit = unit;
        forward = context.forward();
        inverse = context.inverse();
        network = context.primalNetwork("primal", 1 + MEMORY_CHANNELS + 3, 1 + MEMORY_CHANNELS);
        lengths = IntStream.rangeClosed(1, context.get(Unrolled.ITERATIONS))
                .mapToObj(k -> new Parameter("length" + k, Tensors.table(context.manager(), i -> 1, 1)))
                .toList();
        remoteness = remoteness(context);
    }

    static NDList start(NDArray x, NDArray y) {
        return new NDList(x, x.zerosLike().expandDims(1).repeat(1, MEMORY_CHANNELS));
    }

    @Override
    public NDList apply(int k, NDList state, NDArray y) {
        // Pressure starts positive. A negative pixel, which the loss does not see, must not help to explain the data.
        NDArray x = state.get(0).maximum(0);
        NDArray d = inverse.apply(y.sub(forward.apply(x))).mul(unit).expandDims(1);
        NDArray moved = x.expandDims(1).add(d.mul(lengths.get(k).array()));
        NDArray progress = d.zerosLike().add((double) k / lengths.size());
        NDList channels =
                new NDList(moved, state.get(1), d.mul(DIRECTION_GAIN), remoteness.broadcast(d.getShape()), progress);
        NDList next = network.apply(NDArrays.concat(channels, 1)).split(new long[] {1}, 1);
        return new NDList(next.get(0).squeeze(1), next.get(1));
    }

    List<Parameter> parameters() {
        return Stream.concat(network.parameters().stream(), lengths.stream()).toList();
    }

    /** Tells the network where it is: each pixel's distance to the nearest detector, from 0 to 1 over the image. */
    private static NDArray remoteness(SolverContext context) {
        Grid grid = context.setup().grid();
        List<double[]> detectors = context.setup().detectorIndices();
        // A line or plane is a product of its axes, so the nearest detector is the nearest along each.
        List<double[]> levels = IntStream.range(0, grid.dimensions())
                .mapToObj(axis -> detectors.stream()
                        .mapToDouble(at -> at[axis])
                        .distinct()
                        .toArray())
                .toList();
        boolean planar = context.setup().sensor() instanceof PlanarSensor;
        IntToDoubleFunction distance = pixel -> {
            int[] index = new int[grid.dimensions()];
            for (int axis = index.length - 1, rest = pixel; axis >= 0; rest /= grid.size(axis--)) {
                index[axis] = rest % grid.size(axis);
            }
            return Math.sqrt(planar ? squareToLevels(index, levels) : squareToNearest(index, detectors));
        };
        NDArray distances = Tensors.table(context.manager(), distance, grid.shape());
        return Scope.constant(
                context.manager(), () -> distances.div(distances.max().maximum(1)));
    }

    private static double squareToLevels(int[] index, List<double[]> levels) {
        double sum = 0;
        for (int axis = 0; axis < index.length; axis++) {
            double nearest = Double.MAX_VALUE;
            for (double level : levels.get(axis)) {
                double gap = Math.abs(level - index[axis]);
                nearest = gap < nearest ? gap : nearest;
            }
            sum += nearest * nearest;
        }
        return sum;
    }

    private static double squareToNearest(int[] index, List<double[]> detectors) {
        double nearest = Double.MAX_VALUE;
        for (double[] at : detectors) {
            double square = 0;
            for (int axis = 0; axis < index.length; axis++) {
                square += (at[axis] - index[axis]) * (at[axis] - index[axis]);
            }
            nearest = Math.min(nearest, square);
        }
        return nearest;
    }
}
