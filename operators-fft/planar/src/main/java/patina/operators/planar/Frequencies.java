package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.stream.IntStream;
import patina.engine.Gridding;
import patina.engine.Tensors;

/** Evenly spaced frequencies that stand for all those of a {@link Dispersion}, and the way of its terms onto them and back. */
final class Frequencies {
    private static final int TAPS = 5;
    private static final Gridding GRIDDING = new Gridding(TAPS);

    /** The kernel is tabulated at 2 to the power of this many places within a cell. */
    private static final int FINE_BITS = 13;

    private static final int FINE = 1 << FINE_BITS;
    private static final float[] KERNEL = kernel();

    /** So many cells lie below zero, for the kernel's sake. */
    private static final int BELOW = TAPS / 2;

    final int count;

    private final Geometry geometry;
    private final boolean onGrid;
    private final double step;

    /** Covers the frequencies up to the highest, in radians for each pixel that sound travels. */
    Frequencies(Geometry geometry, Dispersion dispersion, double highest) {
        this.geometry = geometry;
        onGrid = dispersion.timePeriod() > 0;
        step = 2 * Math.PI / (onGrid ? dispersion.timePeriod() * geometry.courant : 4 * geometry.travel);
        count = (int) (highest / step) + TAPS + BELOW;
    }

    /** Returns {@code [time, frequency]}. A record that starts late costs nothing here: it is only a phase. */
    NDArray toTimes(NDManager manager) {
        double[] times = IntStream.range(0, geometry.samples)
                .mapToDouble(n -> (n - geometry.timeZero) * geometry.courant * step)
                .toArray();
        double[] gains = Arrays.stream(times)
                .map(t -> t < 0 ? 0 : onGrid ? 1 : GRIDDING.correction(t / (2 * Math.PI)))
                .toArray();
        return Tensors.table(
                manager, i -> gains[i / count] * Math.cos((i % count - BELOW) * times[i / count]), times.length, count);
    }

    private static float[] kernel() {
        float[] kernel = new float[FINE * TAPS];
        for (int i = 0; i < FINE; i++) {
            int first = i * TAPS;
            GRIDDING.weights(
                    TAPS / 2.0 - 1 + (i + 0.5) / FINE, (cell, weight) -> kernel[first + cell] = (float) weight);
        }
        return kernel;
    }

    /** Moves the terms of one lateral wave after another between two arrays of four parts each, in one direction. */
    final class Mover implements Dispersion.Terms {
        private final float[] depths;
        private final float[] cells;
        private final boolean back;
        private final double perStep = FINE / step;
        private int depthsAt;
        private int cellsAt;

        Mover(float[] depths, float[] cells, boolean back) {
            this.depths = depths;
            this.cells = cells;
            this.back = back;
        }

        /** Turns to the wave whose values begin at these places of the first part. */
        Mover at(int firstDepth, int firstCell) {
            depthsAt = firstDepth;
            cellsAt = firstCell;
            return this;
        }

        @Override
        public void add(int j, double omega, double weight) {
            int place = (int) (omega * perStep) + FINE / 2;
            int cell = cellsAt + (place >> FINE_BITS);
            if (onGrid) {
                whole(depthsAt + j, cell + BELOW, (float) weight);
            } else if (back) {
                gather(depthsAt + j, cell, (place & FINE - 1) * TAPS, (float) weight);
            } else {
                spread(depthsAt + j, cell, (place & FINE - 1) * TAPS, (float) weight);
            }
        }

        private void whole(int depth, int cell, float weight) {
            for (int part = 0; part < 4; part++) {
                int d = depth + part * (depths.length >> 2);
                int c = cell + part * (cells.length >> 2);
                if (back) {
                    depths[d] += weight * cells[c];
                } else {
                    cells[c] += weight * depths[d];
                }
            }
        }

        private void spread(int depth, int cell, int tap, float weight) {
            float[] to = cells;
            float k0 = KERNEL[tap];
            float k1 = KERNEL[tap + 1];
            float k2 = KERNEL[tap + 2];
            float k3 = KERNEL[tap + 3];
            float k4 = KERNEL[tap + 4];
            for (int part = 0; part < 4; part++) {
                float value = weight * depths[depth + part * (depths.length >> 2)];
                int c = cell + part * (to.length >> 2);
                to[c] += k0 * value;
                to[c + 1] += k1 * value;
                to[c + 2] += k2 * value;
                to[c + 3] += k3 * value;
                to[c + 4] += k4 * value;
            }
        }

        /** The parts are written out, since the JIT compiler makes a loop over them several times slower. */
        private void gather(int depth, int cell, int tap, float weight) {
            int depthsApart = depths.length >> 2;
            int cellsApart = cells.length >> 2;
            float first = read(cell, tap);
            float second = read(cell + cellsApart, tap);
            float third = read(cell + 2 * cellsApart, tap);
            float fourth = read(cell + 3 * cellsApart, tap);
            depths[depth] += weight * first;
            depths[depth + depthsApart] += weight * second;
            depths[depth + 2 * depthsApart] += weight * third;
            depths[depth + 3 * depthsApart] += weight * fourth;
        }

        private float read(int cell, int tap) {
            return KERNEL[tap] * cells[cell]
                    + KERNEL[tap + 1] * cells[cell + 1]
                    + KERNEL[tap + 2] * cells[cell + 2]
                    + KERNEL[tap + 3] * cells[cell + 3]
                    + KERNEL[tap + 4] * cells[cell + 4];
        }
    }
}
