package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Memory;
import patina.engine.Scope;
import patina.engine.Tensors;

/** A line's operator as matrix products: pixels to wavenumbers, depth to time, wavenumbers to detectors. */
final class TableForm {
    private TableForm() {}

    /** Returns about how many values the table has. */
    static double entries(Geometry geometry, Dispersion dispersion) {
        return dispersion.lateralPeriod(geometry.axes.get(0)) / 2.0 * geometry.depth * geometry.samples;
    }

    static LinearMap build(NDManager manager, Geometry geometry, Dispersion dispersion) {
        Memory.require(8 * entries(geometry, dispersion), "The table form of the operator");
        Geometry.Axis axis = geometry.axes.get(0);
        int period = dispersion.lateralPeriod(axis);
        int modes = (int) (period / 2.0 * dispersion.band(axis) + 1e-6) + 1;
        double spacing = dispersion.spacing(axis);
        NDArray analysis = waves(manager, period, modes, axis.pixels(), column -> column, mode -> 1);
        NDArray synthesis = waves(
                manager,
                period,
                modes,
                axis.detectors(),
                axis::detector,
                mode -> (mode == 0 || mode == period / 2 ? 1 : 2) * spacing / period);
        NDArray table = table(
                manager,
                geometry,
                dispersion,
                IntStream.range(0, modes)
                        .mapToDouble(mode -> 2 * Math.PI * mode / period)
                        .toArray());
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
    private static NDArray table(NDManager manager, Geometry geometry, Dispersion dispersion, double[] wavenumbers) {
        int modes = wavenumbers.length;
        NDArray table =
                Scope.constant(manager, () -> manager.zeros(new Shape(modes, geometry.depth, geometry.samples)));
        double k2Step = 2 * Math.PI / dispersion.depthPeriod();
        for (int i = 0; i < modes; i++) {
            int mode = i;
            DoubleStream.Builder terms = DoubleStream.builder();
            dispersion.terms(wavenumbers[mode], (j, omega, weight) -> terms.add(j * k2Step)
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
