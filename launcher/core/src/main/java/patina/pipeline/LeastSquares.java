package patina.pipeline;

import ai.djl.ndarray.NDArray;
import patina.engine.Tensors;
import patina.spi.ForwardModel;

/** Tells noise from signal: what no image can explain. */
final class LeastSquares {
    private static final int STEPS = 10;

    private LeastSquares() {}

    /** Returns the norm of what conjugate gradients on the normal equations leave of a residual, which they overwrite. */
    static double remainder(ForwardModel forward, NDArray residual) {
        NDArray direction = forward.adjoint(residual);
        double slope = Tensors.dot(direction, direction);
        for (int k = 0; k < STEPS && slope > 0; k++) {
            try (NDArray change = forward.apply(direction)) {
                double size = Tensors.dot(change, change);
                residual.subi(change.muli(size == 0 ? 0 : slope / size));
            }
            try (NDArray gradient = forward.adjoint(residual)) {
                double next = Tensors.dot(gradient, gradient);
                direction.muli(next / slope).addi(gradient);
                slope = next;
            }
        }
        return Tensors.norm(residual);
    }
}
