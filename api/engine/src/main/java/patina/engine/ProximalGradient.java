package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;

/**
 * Accelerated proximal gradient steps on {@code |W A x - W y|^2 / 2} (Beck and Teboulle 2009), for each frame of a batch. It is
 * immutable. Call it inside a {@link Scope}.
 */
public final class ProximalGradient {
    /** The usual momentum after step k, counted from 1. */
    public static final IntToDoubleFunction NESTEROV = k -> (k - 1.0) / (k + 2);

    /** Keeps an image from being negative, and does nothing else. */
    public static final Step NON_NEGATIVE = (moved, residual) -> moved.maximum(0);

    private final Whitening whitening;
    private final int limit;
    private final IntToDoubleFunction momentum;
    private final double settled;
    private final ObjIntConsumer<NDArray> listener;

    /** What follows each gradient step. */
    @FunctionalInterface
    public interface Step {
        /** Returns the next image, from where the gradient step led and the whitened residual that it followed. */
        NDArray apply(NDArray moved, NDArray residual);
    }

    /** Takes so many steps, with the momentum of {@link #NESTEROV}. */
    public ProximalGradient(Whitening whitening, int limit) {
        this(whitening, limit, NESTEROV, 0, (image, k) -> {});
    }

    private ProximalGradient(
            Whitening whitening,
            int limit,
            IntToDoubleFunction momentum,
            double settled,
            ObjIntConsumer<NDArray> listener) {
        this.whitening = whitening;
        this.limit = limit;
        this.momentum = momentum;
        this.settled = settled;
        this.listener = listener;
    }

    /** Returns these steps with another momentum after each, counted from 1. */
    public ProximalGradient withMomentum(IntToDoubleFunction schedule) {
        return new ProximalGradient(whitening, limit, schedule, settled, listener);
    }

    /** Returns these steps, with each frame finished once a step changes it by less than a share of its norm. */
    public ProximalGradient untilSettled(double share) {
        return new ProximalGradient(whitening, limit, momentum, share, listener);
    }

    /** Returns these steps with a listener for each iterate and its number. What that throws ends the fit. */
    public ProximalGradient reportingTo(ObjIntConsumer<NDArray> told) {
        return new ProximalGradient(whitening, limit, momentum, settled, told);
    }

    /** Fits whitened data from an image of zeros. The first step follows {@code back}, the data's back-projection. */
    public NDArray fromZero(NDArray data, NDArray back, Step step) {
        return run(back.zerosLike(), back.zerosLike(), data, Optional.of(back), step);
    }

    /** Fits whitened data from an image. */
    public NDArray from(NDArray start, NDArray data, Step step) {
        return onFrom(start, start, data, step);
    }

    /** Goes on with a fit that has reached an image, and its extrapolation. */
    public NDArray onFrom(NDArray start, NDArray ahead, NDArray data, Step step) {
        return run(start.duplicate(), ahead.duplicate(), data, Optional.empty(), step);
    }

    /** The state is the image, its extrapolation, and 1 for each unfinished frame. */
    private NDArray run(NDArray start, NDArray ahead, NDArray data, Optional<NDArray> back, Step step) {
        NDList state = new NDList(start, ahead, Tensors.peaks(start).onesLike());
        for (int k = 1; k <= limit && (settled == 0 || Tensors.norm(state.get(2)) > 0); k++) {
            int number = k;
            try (NDList before = state) {
                state = Scope.list(
                        data.getManager(),
                        () -> advance(number, before, data, back.filter(first -> number == 1), step));
            }
            NDArray image = state.head();
            Scope.run(() -> listener.accept(image, number));
        }
        return state.head();
    }

    private NDList advance(int k, NDList state, NDArray data, Optional<NDArray> knownSlope, Step step) {
        NDArray x = state.get(0);
        NDArray ahead = state.get(1);
        NDArray unfinished = state.get(2);
        NDArray residual =
                knownSlope.isPresent() ? data : data.sub(whitening.model().apply(ahead));
        NDArray slope = knownSlope.orElseGet(() -> whitening.model().adjoint(residual));
        NDArray next = step.apply(ahead.add(slope.mul(whitening.steps())), residual);
        NDArray change = next.sub(x);
        if (settled > 0) {
            change = change.mul(unfinished);
            next = x.add(change);
            NDArray moving =
                    Tensors.norms(change).sub(1e-12).gt(Tensors.norms(next).mul(settled));
            unfinished = unfinished.mul(moving.toType(DataType.FLOAT32, false));
        }
        return new NDList(next, next.add(change.mul(momentum.applyAsDouble(k))), unfinished);
    }
}
