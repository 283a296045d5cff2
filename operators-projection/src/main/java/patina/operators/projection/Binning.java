package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Memory;
import patina.engine.Objections;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** Sums an image into bins of distance from each detector, with linear weights, and spreads such bins back. */
final class Binning {
    private static final Script SCRIPT = Script.load(Binning.class, "kernels.torchscript");
    private static final int BINS_PER_PIXEL = 8;

    private final Setup setup;
    private final int rows;
    private final int columns;
    private final List<double[]> places;
    private final List<Facet> facets;

    /** For each detector, each column's offset from it, in bins. */
    private final float[][] offsets;

    private final int firstBin;
    private final int bins;

    /** With facets, each pixel is weighted by the cosine of its angle to the detector's normal; without, by 1. */
    Binning(Setup setup, List<Facet> facets) {
        this.setup = setup;
        this.facets = facets;
        Grid grid = setup.grid();
        rows = grid.size(0);
        columns = grid.size(1);
        places = setup.detectorIndices();
        offsets = new float[places.size()][columns];
        for (int d = 0; d < offsets.length; d++) {
            for (int column = 0; column < columns; column++) {
                offsets[d][column] = (float) ((column - places.get(d)[1]) * BINS_PER_PIXEL);
            }
        }
        DoubleSummaryStatistics away = setup.sensor().positions(grid).stream()
                .mapToDouble(p -> Math.hypot(p.x(), p.y()) / grid.pixel())
                .summaryStatistics();
        double corner = Math.hypot(rows, columns) / 2 + 1;
        firstBin = (int) (Math.max(0, away.getMin() - corner) * BINS_PER_PIXEL);
        bins = (int) ((away.getMax() + corner) * BINS_PER_PIXEL) - firstBin + 2;
        FloatArray.count(bins, setup.time().samples());
    }

    static Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup).or(() -> Objections.unlessIdealMedium(setup));
    }

    /** Returns binning, then a script's matrix from distance to time: wavenumbers up to a limit, damped beyond a knee. */
    LinearMap toData(NDManager manager, String kernel, double bandLimit, double knee) {
        double samples = setup.time().samples();
        // The integral runs over 1.5 wavenumbers for each pixel of distance and of travel, in three tables of doubles.
        double nodes = 1.5 * ((double) (firstBin + bins) / BINS_PER_PIXEL + samples * setup.courant());
        Memory.require(24 * nodes * Math.max(bins, samples), "The table from distance to time");
        NDArray matrix = Scope.constant(manager, () -> {
            NDArray s = manager.create(IntStream.range(0, bins)
                    .mapToDouble(i -> (double) (firstBin + i) / BINS_PER_PIXEL)
                    .toArray());
            TimeAxis time = setup.time();
            NDArray t = manager.create(IntStream.range(0, time.samples())
                    .mapToDouble(n -> (n - time.timeZero()) * setup.courant())
                    .toArray());
            return SCRIPT.tensor(kernel, s, t, bandLimit, knee);
        });
        int[] binned = {places.size(), bins};
        return LinearMap.of(
                        x -> Tensors.mapFrames(x, binned, this::collect),
                        y -> Tensors.mapFrames(y, setup.grid().shape(), this::spread))
                .then(Maps.matrix(matrix))
                .then(Maps.swap(-2));
    }

    private void collect(float[] image, float[] binned) {
        Parallel.forEach(places.size(), detector -> {
            float[] distance = new float[columns];
            float[] weight = new float[columns];
            int base = detector * bins - firstBin;
            for (int row = 0; row < rows; row++) {
                measure(detector, row, distance, weight);
                for (int column = 0; column < columns; column++) {
                    int bin = (int) distance[column];
                    float value = weight[column] * image[row * columns + column];
                    float upper = (distance[column] - bin) * value;
                    binned[base + bin] += value - upper;
                    binned[base + bin + 1] += upper;
                }
            }
        });
    }

    private void spread(float[] binned, float[] image) {
        Parallel.forEach(rows, row -> {
            float[] distance = new float[columns];
            float[] weight = new float[columns];
            for (int detector = 0; detector < places.size(); detector++) {
                measure(detector, row, distance, weight);
                int base = detector * bins - firstBin;
                for (int column = 0; column < columns; column++) {
                    int bin = (int) distance[column];
                    float lower = binned[base + bin];
                    image[row * columns + column] +=
                            weight[column] * (lower + (distance[column] - bin) * (binned[base + bin + 1] - lower));
                }
            }
        });
    }

    /** Fills in a row's distances and weights. These loops hold the square roots and divisions, and they vectorise. */
    private void measure(int detector, int row, float[] distance, float[] weight) {
        float[] dx = offsets[detector];
        float dy = (float) ((row - places.get(detector)[0]) * BINS_PER_PIXEL);
        for (int column = 0; column < distance.length; column++) {
            distance[column] = (float) Math.sqrt(dx[column] * dx[column] + dy * dy);
        }
        if (facets.isEmpty()) {
            Arrays.fill(weight, 1);
            return;
        }
        float down = (float) facets.get(detector).alongRows() * dy;
        float across = (float) facets.get(detector).alongColumns();
        for (int column = 0; column < weight.length; column++) {
            weight[column] = Math.abs(down + across * dx[column]) / (distance[column] + 1e-3f);
        }
    }
}
