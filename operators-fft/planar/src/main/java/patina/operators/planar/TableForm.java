package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;

/** A line operator as three matrix products: columns to wavenumbers, depth to time, wavenumbers to detectors. */
final class TableForm {
    private TableForm() {}

    static LinearMap build(NDManager manager, Geometry geometry, Dispersion dispersion) {
        Geometry.Axis axis = geometry.axes.get(0);
        int period = dispersion.lateralPeriod(axis);
        // An inverse takes nothing from beyond the Nyquist limit of detectors that lie farther apart than the pixels.
        double band = dispersion.integrates() ? Math.min(1, 1 / axis.pitch() + 1e-9) : 1;
        double spacing = dispersion.integrates() ? axis.pitch() : 1;
        int modes = (int) (period / 2.0 * band) + 1;
        NDArray analysis = waves(manager, period, modes, axis.pixels(), column -> column, mode -> 1);
        NDArray synthesis = waves(
                manager,
                period,
                modes,
                axis.detectors(),
                axis::detector,
                mode -> (mode == 0 || mode == period / 2 ? 1 : 2) * spacing / period);
        NDArray table = table(manager, geometry, dispersion, period, modes);
        NDArray transposed = Scope.constant(manager, () -> Form.SCRIPT.tensor("transposed", table));
        return LinearMap.ofTensors(
                x -> Form.SCRIPT.tensor("separable", x, analysis, table, synthesis),
                y -> Form.SCRIPT.tensor("separable", y, synthesis, transposed, analysis));
    }

    /** Returns a cosine row and a sine row for each mode. */
    private static NDArray waves(
            NDManager manager,
            int period,
            int modes,
            int points,
            IntToDoubleFunction place,
            IntToDoubleFunction weight) {
        IntToDoubleFunction entry = i -> {
            int row = i / points;
            int mode = row / 2;
            double phase = 2 * Math.PI * mode / period * place.applyAsDouble(i % points);
            return weight.applyAsDouble(mode) * (row % 2 == 0 ? Math.cos(phase) : Math.sin(phase));
        };
        return Tensors.table(manager, entry, 2 * modes, points);
    }

    /** Returns {@code [mode, depth, time]}. */
    private static NDArray table(NDManager manager, Geometry geometry, Dispersion dispersion, int period, int modes) {
        NDArray table =
                Scope.constant(manager, () -> manager.zeros(new Shape(modes, geometry.depth, geometry.samples)));
        double k2Step = 2 * Math.PI / dispersion.depthPeriod();
        for (int i = 0; i < modes; i++) {
            int mode = i;
            DoubleStream.Builder terms = DoubleStream.builder();
            dispersion.terms(2 * Math.PI * mode / period, (j, omega, weight) -> terms.add(j * k2Step)
                    .add(omega * geometry.courant)
                    .add(weight));
            double[] triples = terms.build().toArray();
            if (triples.length > 0) {
                Scope.run(() -> Form.SCRIPT.run("fill", table, mode, manager.create(triples), geometry.timeZero));
            }
        }
        return table;
    }
}
