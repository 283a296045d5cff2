package patina.calibration;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.Setup;

/** Turns and finds the constant phase of traces. */
final class Phase {
    private static final int STEP_IN_DEGREES = 5;

    private Phase() {}

    /** Returns the map that takes a phase in radians out of data. */
    static LinearMap removal(NDManager manager, Setup setup, double phase) {
        return Filters.complex(manager, setup, f -> 1, f -> -phase);
    }

    /**
     * Returns the phase, in radians, whose removal gives one frame's back-projection the largest third moment. An initial
     * pressure is positive, so its image leans that way.
     */
    static double of(NDArray data, Whitening whitening, Setup setup) {
        return Scope.value(() -> {
            List<NDArray> parts;
            try (NDManager tables = data.getManager().newSubManager()) {
                parts = Stream.of(data, removal(tables, setup, Math.PI / 2).apply(data))
                        .map(y -> whitening
                                .model()
                                .adjoint(whitening.weighting().apply(y))
                                .mul(whitening.steps()))
                        .map(image -> image.sub(image.mean()))
                        .toList();
            }
            NDArray a = parts.get(0);
            NDArray b = parts.get(1);
            double[] sums = {
                Tensors.dot(a.square(), a),
                Tensors.dot(a.square(), b),
                Tensors.dot(a, b.square()),
                Tensors.dot(b.square(), b)
            };
            return IntStream.range(0, 360 / STEP_IN_DEGREES)
                    .mapToObj(i -> Math.toRadians(i * STEP_IN_DEGREES))
                    .max(Comparator.comparingDouble(angle -> {
                        double c = Math.cos(angle);
                        double s = Math.sin(angle);
                        return c * c * (c * sums[0] + 3 * s * sums[1]) + s * s * (3 * c * sums[2] + s * sums[3]);
                    }))
                    .orElseThrow();
        });
    }
}
