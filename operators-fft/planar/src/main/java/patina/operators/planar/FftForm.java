package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import patina.engine.Gridding;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Memory;
import patina.engine.Sinc;
import patina.engine.SparseMatrix;
import patina.engine.Tensors;
import patina.spi.FloatArray;

/**
 * A line's operator in O(N^2 log N) time and O(N^2) memory: an FFT along the sensor, a cosine transform over depth, a
 * sparse map onto evenly spaced frequencies, and a cosine transform to time.
 */
final class FftForm {
    private static final Gridding GRIDDING = new Gridding(5);

    private FftForm() {}

    static LinearMap build(NDManager manager, Geometry geometry, Dispersion dispersion) {
        Geometry.Axis axis = geometry.axes.get(0);
        int period = dispersion.lateralPeriod(axis);
        // The map between them is real and even in k1, so the transpose has the same FFTs round it.
        LinearMap analysis = LinearMap.ofTensors(
                x -> Form.SCRIPT.tensor("analyse", x, period), y -> Form.SCRIPT.tensor("synthesise", y, period));
        return Maps.resize(-1, axis.pixels(), period)
                .then(analysis)
                .then(depthToTime(manager, geometry, dispersion, period))
                .then(analysis.transposed())
                .then(sampling(axis, period, dispersion));
    }

    /** Maps {@code [batch, 2, modes, depth]} to {@code [batch, 2, modes, time]}. */
    private static LinearMap depthToTime(NDManager manager, Geometry geometry, Dispersion dispersion, int period) {
        int count = period / 2 + 1;
        boolean onGrid = dispersion.timePeriod() > 0;
        int timePeriod = onGrid ? dispersion.timePeriod() : Maps.fastSize(4.0 * geometry.samples);
        int frequencies = timePeriod / 2 + 1;
        // Each plane wave has five entries of eight bytes in a table, which is copied as it grows.
        Memory.requireHeap(
                80.0 * count * (dispersion.depthPeriod() / 2.0),
                "The FFT form of the operator, for " + geometry.samples + " samples,");
        int depthModes = dispersion.depthPeriod() / 2 + 1;

        int columns = FloatArray.count(count, frequencies);
        // Stored by depth mode, and each mode's terms arrive together.
        List<List<double[]>> pending = Stream.<List<double[]>>generate(ArrayList::new)
                .limit(depthModes)
                .toList();
        SparseMatrix regridding = SparseMatrix.of(FloatArray.count(count, depthModes), columns, (index, row) -> {
            int mode = index / depthModes;
            if (index % depthModes == 0) {
                pending.forEach(List::clear);
                dispersion.terms(2 * Math.PI * mode / period, (j, omega, weight) -> pending.get(j)
                        .add(new double[] {omega * geometry.courant * timePeriod / (2 * Math.PI), weight}));
            }
            for (double[] term : pending.get(index % depthModes)) {
                SparseMatrix.Row folded =
                        (cell, weight) -> row.add(mode * frequencies + fold(cell, timePeriod), weight * term[1]);
                if (onGrid) {
                    folded.add((int) Math.round(term[0]), 1);
                } else {
                    GRIDDING.weights(term[0], folded);
                }
            }
        });
        NDArray correction = Tensors.table(
                manager, n -> onGrid ? 1 : GRIDDING.correction((double) n / timePeriod), geometry.samples);
        return Maps.cosine(geometry.depth, dispersion.depthPeriod(), depthModes)
                .then(Maps.reshape(new int[] {2, count, depthModes}, new int[] {2, count * depthModes}))
                .then(regridding.asMap().transposed())
                .then(Maps.reshape(new int[] {2, columns}, new int[] {2, count, frequencies}))
                .then(Maps.cosine(frequencies, timePeriod, geometry.samples))
                .then(Maps.scale(correction));
    }

    /** Reads the periodic field at the detectors. Its transpose, for an inverse, interpolates between them. */
    private static LinearMap sampling(Geometry.Axis axis, int period, Dispersion dispersion) {
        double band = dispersion.band(axis);
        double spacing = dispersion.spacing(axis);
        return SparseMatrix.of(
                        axis.detectors(),
                        period,
                        (detector, row) -> Sinc.weights(
                                axis.detector(detector) + period,
                                3 * period,
                                band,
                                (i, weight) -> row.add(i % period, spacing * weight)))
                .asMap();
    }

    /** Returns the harmonic from 0 to {@code period / 2} that has the same cosine. */
    private static int fold(int harmonic, int period) {
        int wrapped = Math.floorMod(harmonic, period);
        return Math.min(wrapped, period - wrapped);
    }
}
