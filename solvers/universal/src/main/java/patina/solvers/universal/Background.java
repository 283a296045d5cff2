package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.Grid;

/** The background of an image: what is left of it under a Gaussian blur. The rest is its detail. */
final class Background {
    /** The Gaussian's deviation in pixels. */
    private static final double WIDTH = 5;

    private final NDArray down;
    private final NDArray across;

    Background(Grid grid, NDManager manager) {
        down = blur(grid.size(0), manager);
        across = Scope.constant(manager, () -> blur(grid.size(1), manager).transpose());
    }

    /** Returns the detail of some images on the background of others. */
    NDArray replaced(NDArray images, NDArray others) {
        return images.add(down.matMul(others.sub(images)).matMul(across));
    }

    /** Each row sums to 1, so that an edge of the image does not darken. */
    private static NDArray blur(int size, NDManager manager) {
        IntToDoubleFunction gauss =
                offset -> Math.abs(offset) > 4 * WIDTH ? 0 : Math.exp(-0.5 * Math.pow(offset / WIDTH, 2));
        double[] sums = IntStream.range(0, size)
                .mapToDouble(row -> IntStream.range(0, size)
                        .mapToDouble(i -> gauss.applyAsDouble(i - row))
                        .sum())
                .toArray();
        return Tensors.table(manager, i -> gauss.applyAsDouble(i % size - i / size) / sums[i / size], size, size);
    }
}
