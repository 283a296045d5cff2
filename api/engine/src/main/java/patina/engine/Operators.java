package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.Set;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.InputException;
import patina.spi.Inverse;
import patina.spi.LinearOperator;
import patina.spi.Setup;
import patina.spi.SolverContext;

/** Turns what a provider built into what a solver gets, and measures operators. */
public final class Operators {
    private static final int POWER_ITERATIONS = 20;

    private Operators() {}

    /** Adds shape checks, gradients and the {@link Instrument#recording} to a forward model. */
    public static ForwardModel forward(ForwardModel model, Setup setup, NDManager manager) {
        return followedBy(model, Instrument.recording(setup, manager), setup);
    }

    /** Returns a forward model whose data goes through a further map, with shape checks and gradients. */
    public static ForwardModel followedBy(ForwardModel model, LinearMap map, Setup setup) {
        // Without its own checks in between, a model's last filter can join the map's first.
        LinearMap bare = model instanceof Checked checked && checked.operator instanceof LinearMap own
                ? own
                : LinearMap.of(model);
        return new Checked(bare.then(map), setup.grid().shape(), setup.dataShape());
    }

    /** Adds shape checks and gradients to an inverse, and hides dead channels from it. On a plane, the live points stand in for those round them. */
    public static Inverse inverse(Inverse inverse, Setup setup, NDManager manager) {
        LinearOperator masked = setup.deadChannels().isEmpty()
                ? inverse
                : liveChannels(setup, manager).then(LinearMap.of(inverse));
        return new Checked(masked, setup.dataShape(), setup.grid().shape());
    }

    /** Estimates the largest singular value, from below, by power iteration on frames of the given shape. */
    public static double norm(LinearOperator operator, NDManager manager, int... inputShape) {
        return Scope.value(() -> {
            NDArray x = Tensors.random(manager, 1, Tensors.batch(1, inputShape));
            for (int i = 0; i < POWER_ITERATIONS; i++) {
                Scope.run(() ->
                        Tensors.assign(x, operator.adjoint(operator.apply(x.div(Math.max(Tensors.norm(x), 1e-30))))));
            }
            return Math.sqrt(Tensors.norm(x));
        });
    }

    /** Estimates the norm of the inverse after the forward model, which limits the steps of a scheme that uses both. */
    public static double roundTripNorm(SolverContext context) {
        LinearMap roundTrip = LinearMap.of(context.forward()).then(LinearMap.of(context.inverse()));
        return norm(roundTrip, context.manager(), context.setup().grid().shape());
    }

    private static LinearMap liveChannels(Setup setup, NDManager manager) {
        Set<Integer> dead = Set.copyOf(setup.deadChannels());
        FloatArray live = FloatArray.generate(
                i -> dead.contains(i) ? 0 : 1, setup.sensor().shape());
        float[] weights = (live.rank() == 2 ? areas(live) : live).values();
        return Maps.scale(Tensors.table(manager, i -> weights[i], live.shape()));
    }

    /** Returns the number of a plane's points that each live one stands for. Where none is live nearby, the image stays dark. */
    private static FloatArray areas(FloatArray live) {
        double spacing = 1 / Math.sqrt(Math.max(1e-4, live.statistics().getAverage()));
        float[] all =
                Pictures.blurred(Pictures.where(live, value -> true), spacing).values();
        float[] near = Pictures.blurred(live, spacing).values();
        return FloatArray.generate(i -> live.values()[i] == 0 ? 0 : all[i] / near[i], live.shape());
    }

    private static final class Checked implements ForwardModel, Inverse {
        private final LinearOperator operator;
        private final int[] domain;
        private final int[] range;

        Checked(LinearOperator operator, int[] domain, int[] range) {
            this.operator = operator;
            this.domain = domain;
            this.range = range;
        }

        @Override
        public NDArray apply(NDArray input) {
            return Tape.apply(operator, check(input, domain));
        }

        @Override
        public NDArray adjoint(NDArray output) {
            return Tape.apply(LinearMap.of(operator).transposed(), check(output, range));
        }

        @Override
        public boolean recordsGradients() {
            return true;
        }

        private static NDArray check(NDArray batch, int[] frame) {
            int[] shape = Tensors.sizes(batch);
            if (shape.length == 0 || !Arrays.equals(shape, Tensors.batch(shape[0], frame))) {
                throw new InputException(
                        "The operator takes a batch of %s frames, not an array of %s.",
                        FloatArray.describe(frame), FloatArray.describe(shape));
            }
            return batch;
        }
    }
}
