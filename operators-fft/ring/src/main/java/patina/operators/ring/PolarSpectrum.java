package patina.operators.ring;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import patina.engine.Gridding;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Script;
import patina.engine.SparseMatrix;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.Grid;

/** The image's Hartley transform about its centre, Re F - Im F, on a polar grid, by a non-uniform FFT. */
final class PolarSpectrum {
    private static final Script SCRIPT = Script.load(PolarSpectrum.class, "ring.torchscript");
    private static final Gridding GRIDDING = new Gridding(4);

    private PolarSpectrum() {}

    /** Maps {@code [batch, rows, columns]} to {@code [batch, angles, radii]}; radius j is the wavenumber {@code j dk}. */
    static LinearMap of(NDManager manager, Grid grid, int angles, int radii, double dk) {
        int rows = grid.size(0);
        int columns = grid.size(1);
        int tall = Maps.fastSize(2.0 * rows);
        int wide = Maps.fastSize(2.0 * columns);
        // Half the angles are enough: the two parts of F at k give the transform at k and at -k.
        int points = FloatArray.count(angles / 2, radii);
        IntToDoubleFunction ky =
                point -> point % radii * dk * Math.sin(2 * Math.PI * Math.floorDiv(point, radii) / angles);
        IntToDoubleFunction kx =
                point -> point % radii * dk * Math.cos(2 * Math.PI * Math.floorDiv(point, radii) / angles);
        SparseMatrix interpolation = SparseMatrix.of(points, tall * wide, (point, row) -> {
            List<Consumer<SparseMatrix.Row>> across = new ArrayList<>();
            GRIDDING.weights(
                    kx.applyAsDouble(point) * wide / (2 * Math.PI),
                    (x, weight) -> across.add(line -> line.add(Math.floorMod(x, wide), weight)));
            GRIDDING.weights(
                    ky.applyAsDouble(point) * tall / (2 * Math.PI),
                    (y, down) -> across.forEach(cell ->
                            cell.accept((x, weight) -> row.add(Math.floorMod(y, tall) * wide + x, down * weight))));
        });
        // An even size has its centre half a pixel beyond the one that the roll brings to the origin.
        IntToDoubleFunction phase =
                point -> ((rows + 1) % 2 * ky.applyAsDouble(point) + (columns + 1) % 2 * kx.applyAsDouble(point)) / 2;
        NDArray own = Tensors.table(
                manager, i -> Math.cos(phase.applyAsDouble(i)) - Math.sin(phase.applyAsDouble(i)), points);
        NDArray other = Tensors.table(
                manager,
                i -> (i < points ? -1 : 1)
                        * (Math.cos(phase.applyAsDouble(i % points)) + Math.sin(phase.applyAsDouble(i % points))),
                2,
                points);
        return centred(manager, -2, rows, tall)
                .then(centred(manager, -1, columns, wide))
                .then(LinearMap.ofTensors(
                        x -> SCRIPT.tensor("fourier", x), z -> SCRIPT.tensor("fourier_transposed", z, tall)))
                .then(interpolation.asMap())
                .then(LinearMap.ofTensors(z -> z.mul(own).add(z.flip(1).mul(other)), h -> h.mul(own)
                        .add(h.mul(other).flip(1))))
                .then(Maps.reshape(new int[] {2, points}, new int[] {angles, radii}));
    }

    /** Undoes the kernel's damping along an axis, pads it, and rolls its middle to the origin. */
    private static LinearMap centred(NDManager manager, int axis, int size, int period) {
        int middle = (size - 1) / 2;
        NDArray correction = Tensors.table(
                manager,
                i -> GRIDDING.correction((double) (i - middle) / period),
                axis == -1 ? new int[] {size} : new int[] {size, 1});
        return Maps.scale(correction).then(Maps.resize(axis, size, period)).then(Maps.roll(axis, -middle));
    }
}
