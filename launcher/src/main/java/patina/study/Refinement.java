package patina.study;

import java.util.Collections;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import patina.spi.Feature;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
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

    /** Whether the fine sensor is a line too, which keeps the fast operators. */
    private final boolean line;

    /** How many fine detectors make one element. */
    private final int parts;

    Refinement(Setup coarse, int factor) {
        if (coarse.grid().dimensions() != 2) {
            throw new InputException("Phantoms are 2D images; give a --size such as 80x128.");
        }
        this.coarse = coarse;
        this.factor = factor;
        line = coarse.sensor() instanceof PlanarSensor && coarse.medium().isIdeal();
        boolean gapless = line
                && !coarse.features().contains(Feature.ELEMENT_WIDTH)
                && Math.abs(((PlanarSensor) coarse.sensor()).pitch()
                                        / coarse.grid().pixel()
                                - 1)
                        < 1e-6;
        parts = gapless ? factor : 1;
    }

    /** Returns the fine setup. Where a line has a detector on each pixel, each becomes one pixel wide. */
    Setup setup() {
        Grid grid = coarse.grid();
        Sensor sensor = coarse.sensor();
        if (sensor instanceof PlanarSensor planar) {
            sensor = line
                    ? PlanarSensor.line(parts * planar.detectors(), planar.pitch() / parts)
                    : PointSensor.of(planar.positions(grid));
        }
        Medium medium = coarse.medium();
        return coarse.toBuilder()
                .grid(Grid.of(grid.pixel() / factor, factor * grid.size(0) - above(), factor * grid.size(1)))
                .sensor(sensor)
                .elements(coarse.elements().stream()
                        .flatMap(each -> Collections.nCopies(parts, each).stream())
                        .toList())
                .sliceThickness(OptionalDouble.of(coarse.sliceThickness().orElse(grid.pixel())))
                .medium(medium.withSoundSpeed(repeated(medium.soundSpeeds())).withDensity(repeated(medium.densities())))
                .deadChannels(coarse.deadChannels().stream()
                        .flatMap(dead -> IntStream.range(parts * dead, parts * (dead + 1))
                                .boxed())
                        .toList())
                .build();
    }

    /** Returns a fine phantom on the fine setup's grid. A line hears both sides alike, so what is above it folds down. */
    FloatArray source(FloatArray phantom) {
        int columns = phantom.size(1);
        int above = above();
        float[] values = phantom.values();
        return FloatArray.generate(
                i -> {
                    int row = i / columns;
                    return values[i + above * columns]
                            + (row > 0 && row <= above ? values[i + (above - 2 * row) * columns] : 0);
                },
                phantom.size(0) - above,
                columns);
    }

    /** Returns the mean of each pixel's values. */
    FloatArray image(FloatArray phantom) {
        return means(phantom, factor, factor);
    }

    /** Returns the mean over each element's detectors. */
    FloatArray data(FloatArray fine) {
        return means(fine, 1, parts);
    }

    private int above() {
        return line ? factor / 2 : 0;
    }

    private FloatArray repeated(FloatArray map) {
        if (map.rank() == 0) {
            return map;
        }
        int columns = factor * map.size(1);
        return FloatArray.generate(
                i -> map.values()[i / columns / factor * map.size(1) + i % columns / factor],
                factor * map.size(0),
                columns);
    }

    private static FloatArray means(FloatArray fine, int tall, int wide) {
        int columns = fine.size(1);
        FloatArray means = FloatArray.zeros(fine.size(0) / tall, columns / wide);
        for (int i = 0; i < fine.values().length; i++) {
            means.values()[i / columns / tall * means.size(1) + i % columns / wide] += fine.values()[i] / (tall * wide);
        }
        return means;
    }
}
