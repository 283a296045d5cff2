package patina.experiments;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import patina.spi.Feature;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Sensor;
import patina.spi.Setup;

/**
 * A setup on a grid that is some times finer, and the way back. Data from the image's own grid carries the
 * sound of its pixels' staircase, which tissue does not have and a network learns to read.
 */
final class Refinement {
    private final Setup coarse;
    private final int factor;

    /** Whether the fine sensor is a line or plane too, which keeps the fast operators. */
    private final boolean planar;

    /** How many fine detectors make one element, along each of the sensor's axes. */
    private final int parts;

    Refinement(Setup coarse, int factor) {
        this.coarse = coarse;
        this.factor = factor;
        planar = coarse.sensor() instanceof PlanarSensor && coarse.medium().isIdeal();
        boolean gapless = planar
                && !coarse.features().contains(Feature.ELEMENT_WIDTH)
                && IntStream.range(0, coarse.sensor().shape().length)
                        .allMatch(axis -> Math.abs(((PlanarSensor) coarse.sensor()).pitch(axis)
                                                / coarse.grid().pixel()
                                        - 1)
                                < 1e-6);
        parts = gapless ? factor : 1;
    }

    /** Returns the fine setup. Where a line or plane has a detector on each pixel, each becomes one pixel wide. */
    Setup setup() {
        Grid grid = coarse.grid();
        Sensor sensor = coarse.sensor();
        int[] detectors = times(parts, sensor.shape());
        if (sensor instanceof PlanarSensor flat) {
            double pitch = flat.pitch(0) / parts;
            sensor = !planar
                    ? PointSensor.of(flat.positions(grid))
                    : detectors.length == 1
                            ? PlanarSensor.line(detectors[0], pitch)
                            : PlanarSensor.plane(detectors[0], detectors[1], pitch, flat.pitch(1) / parts);
        }
        int[] size = times(factor, grid.shape());
        size[0] -= above();
        int[] owners = IntStream.range(0, sensor.detectors())
                .map(d -> cellOf(d, detectors, coarse.sensor().shape()))
                .toArray();
        Medium medium = coarse.medium()
                .withOutline(coarse.medium().outline().map(this::repeated).orElse(null));
        Set<Integer> dead = Set.copyOf(coarse.deadChannels());
        return coarse.toBuilder()
                .grid(Grid.of(grid.pixel() / factor, size))
                .sensor(sensor)
                .elements(Arrays.stream(owners).mapToObj(coarse.elements()::get).toList())
                .sliceThickness(OptionalDouble.of(coarse.sliceThickness().orElse(grid.pixel())))
                .medium(medium.withSoundSpeed(repeated(medium.soundSpeeds())).withDensity(repeated(medium.densities())))
                .deadChannels(IntStream.range(0, owners.length)
                        .filter(d -> dead.contains(owners[d]))
                        .boxed()
                        .toList())
                .build();
    }

    /** Returns a fine phantom on the fine setup's grid. A flat sensor hears both sides alike, so what is above it folds down. */
    FloatArray source(FloatArray phantom) {
        float[] values = phantom.values();
        int layer = values.length / phantom.size(0);
        int above = above();
        int[] shape = phantom.shape();
        shape[0] -= above;
        float[] folded = Arrays.copyOfRange(values, above * layer, values.length);
        for (int row = 1; row <= Math.min(above, shape[0] - 1); row++) {
            for (int i = 0; i < layer; i++) {
                folded[row * layer + i] += values[(above - row) * layer + i];
            }
        }
        return FloatArray.of(folded, shape);
    }

    /** Returns the mean of each pixel's values. A flat sensor lies on a fine row, so with an even factor each pixel's edges do too, and those rows count half. */
    FloatArray image(FloatArray phantom) {
        float[] values = phantom.values();
        int layer = values.length / phantom.size(0);
        return means(
                planar && factor % 2 == 0
                        ? FloatArray.generate(
                                i -> (values[i] + (i + layer < values.length ? values[i + layer] : 0)) / 2,
                                phantom.shape())
                        : phantom,
                coarse.grid().shape());
    }

    /** Returns the mean over each element's detectors. */
    FloatArray data(FloatArray fine) {
        return parts == 1 ? FloatArray.of(fine.values(), coarse.dataShape()) : means(fine, coarse.dataShape());
    }

    private int above() {
        return planar ? factor / 2 : 0;
    }

    private FloatArray repeated(FloatArray map) {
        int[] cells = map.shape();
        int[] shape = times(factor, cells);
        return FloatArray.generate(i -> map.values()[cellOf(i, shape, cells)], shape);
    }

    private static FloatArray means(FloatArray fine, int[] cells) {
        FloatArray means = FloatArray.zeros(cells);
        int[] shape = fine.shape();
        int columns = shape[shape.length - 1];
        int wide = columns / cells[cells.length - 1];
        int each = fine.values().length / means.values().length;
        for (int row = 0; row < fine.values().length; row += columns) {
            int first = cellOf(row, shape, cells);
            for (int column = 0; column < columns; column++) {
                means.values()[first + column / wide] += fine.values()[row + column] / each;
            }
        }
        return means;
    }

    /** Returns the index of the coarse cell in which a value of a fine array lies. */
    private static int cellOf(int index, int[] fine, int[] cells) {
        int cell = 0;
        int stride = 1;
        for (int axis = fine.length - 1, rest = index; axis >= 0; rest /= fine[axis--]) {
            cell += rest % fine[axis] / (fine[axis] / cells[axis]) * stride;
            stride *= cells[axis];
        }
        return cell;
    }

    private static int[] times(int factor, int[] sizes) {
        return Arrays.stream(sizes).map(size -> factor * size).toArray();
    }
}
