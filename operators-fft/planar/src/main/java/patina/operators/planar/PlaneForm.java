package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Memory;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.FloatArray;

/**
 * A plane's operator. Matrix products take the volume to its plane waves, each wave adds to a few evenly spaced {@link Frequencies} of the {@link
 * LateralWaves} that the detectors can tell apart, and further products give the traces. No table grows with the volume, and the waves are worked through in slabs.
 */
final class PlaneForm {
    private static final Script SCRIPT = Script.load(PlaneForm.class, "plane.torchscript");

    /** A slab has about so many values, unless one row has more. */
    private static final int SLAB = 1 << 19;

    /** Every libtorch for x86-64 has oneDNN. */
    private static final boolean HAS_ONE_DNN = List.of("amd64", "x86_64").contains(System.getProperty("os.arch"));

    private final Geometry geometry;
    private final Dispersion dispersion;
    private final LateralWaves y;
    private final LateralWaves x;
    private final Frequencies frequencies;
    private final int depthWaves;
    private final NDArray cosines;
    private final NDArray times;
    private final List<Slab> slabs;

    /** Some coarse waves along y, and the image's waves that look like them. */
    private record Slab(int firstCoarse, int coarse, int first, int count) {}

    private PlaneForm(NDManager manager, Geometry geometry, Dispersion dispersion) {
        this.geometry = geometry;
        this.dispersion = dispersion;
        y = new LateralWaves(manager, geometry.axes.get(0), dispersion, 2);
        x = new LateralWaves(manager, geometry.axes.get(1), dispersion, 1);
        double lateral = Math.hypot(
                Arrays.stream(y.wavenumbers).max().orElseThrow(),
                Arrays.stream(x.wavenumbers).max().orElseThrow());
        frequencies = new Frequencies(geometry, dispersion, Math.hypot(lateral, Math.PI));
        depthWaves = dispersion.depthPeriod() / 2 + 1;
        cosines = Tensors.table(
                manager,
                i -> Math.cos(2 * Math.PI * Math.floorDiv(i, depthWaves) * (i % depthWaves) / dispersion.depthPeriod()),
                geometry.depth,
                depthWaves);
        times = frequencies.toTimes(manager);
        int rows = Math.max(1, SLAB / (4 * x.coarseCount * frequencies.count));
        slabs = IntStream.iterate(0, first -> first < y.coarseCount, first -> first + rows)
                .mapToObj(first -> new Slab(
                        first,
                        Math.min(rows, y.coarseCount - first),
                        y.firstFor(first),
                        y.firstFor(first + rows) - y.firstFor(first)))
                .toList();
    }

    static LinearMap build(NDManager manager, Geometry geometry, Dispersion dispersion) {
        PlaneForm form = new PlaneForm(manager, geometry, dispersion);
        Memory.require(
                8.0
                        * ((double) Tensors.shape(form.spectrumShape()).size()
                                + (double) Tensors.shape(form.heardShape()).size()),
                "The operator for this plane");
        Geometry.Axis alongY = geometry.axes.get(0);
        Geometry.Axis alongX = geometry.axes.get(1);
        return LinearMap.of(
                images -> byFrames(images, form::forward, geometry.samples, alongY.detectors(), alongX.detectors()),
                data -> byFrames(data, form::transpose, geometry.depth, alongY.pixels(), alongX.pixels()));
    }

    private static NDArray byFrames(NDArray batch, BiConsumer<NDArray, NDArray> fill, int... shape) {
        NDArray result = batch.getManager().create(Tensors.shape(Tensors.batch((int) batch.size(0), shape)));
        for (int i = 0; i < batch.size(0); i++) {
            int frame = i;
            Scope.run(() -> fill.accept(batch.get(frame), result.get(frame)));
        }
        return result;
    }

    private void forward(NDArray image, NDArray data) {
        NDManager manager = image.getManager();
        NDArray heard = manager.create(Tensors.shape(heardShape()));
        try (NDArray spectrum = SCRIPT.tensor("analyse_image", image, y.pixels, x.pixels)) {
            eachSlab(slab -> {
                FloatArray depths =
                        Tensors.toArray(SCRIPT.tensor("read_depths", spectrum, cosines, slab.first, slab.count));
                FloatArray cells = FloatArray.zeros(4, x.coarseCount, slab.coarse, frequencies.count);
                move(slab, frequencies.new Mover(depths.values(), cells.values(), false));
                SCRIPT.run("write_frequencies", heard, x.detectors, slab.firstCoarse, Tensors.of(manager, cells));
            });
        }
        SCRIPT.run("synthesise_data", heard, y.detectors, times, data, HAS_ONE_DNN);
    }

    private void transpose(NDArray data, NDArray image) {
        NDManager manager = data.getManager();
        NDArray spectrum = manager.create(Tensors.shape(spectrumShape()));
        try (NDArray heard = SCRIPT.tensor("analyse_data", data, y.detectors, times, HAS_ONE_DNN)) {
            eachSlab(slab -> {
                FloatArray cells = Tensors.toArray(
                        SCRIPT.tensor("read_frequencies", heard, x.detectors, slab.firstCoarse, slab.coarse));
                FloatArray depths = FloatArray.zeros(4, slab.count, x.coarse.length, depthWaves);
                move(slab, frequencies.new Mover(depths.values(), cells.values(), true));
                SCRIPT.run("write_depths", spectrum, cosines, slab.first, Tensors.of(manager, depths));
            });
        }
        SCRIPT.run("synthesise_image", spectrum, y.pixels, x.pixels, image);
    }

    private void eachSlab(Consumer<Slab> work) {
        Parallel.forEach(slabs.size(), i -> Scope.run(() -> work.accept(slabs.get(i))));
    }

    private void move(Slab slab, Frequencies.Mover mover) {
        for (int row = 0; row < slab.count; row++) {
            double ky = y.wavenumbers[slab.first + row];
            int coarseRow = y.coarse[slab.first + row] - slab.firstCoarse;
            for (int column = 0; column < x.coarse.length; column++) {
                double kx = x.wavenumbers[column];
                dispersion.terms(
                        Math.sqrt(ky * ky + kx * kx),
                        mover.at(
                                (row * x.coarse.length + column) * depthWaves,
                                (x.coarse[column] * slab.coarse + coarseRow) * frequencies.count));
            }
        }
    }

    private int[] spectrumShape() {
        return new int[] {4, y.coarse.length, geometry.depth, x.coarse.length};
    }

    private int[] heardShape() {
        return new int[] {4, y.coarseCount, (int) x.detectors.size(2), frequencies.count};
    }
}
