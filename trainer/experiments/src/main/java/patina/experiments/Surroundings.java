package patina.experiments;

import java.util.Arrays;
import java.util.List;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;

/** A problem's image with a rim round it, whose sources the detectors hear and the solver has no pixels for. */
final class Surroundings {
    private final Setup inner;
    private final int rim;

    /** Takes the rim's width in pixels, which may be 0. */
    Surroundings(Setup inner, int rim) {
        this.inner = inner;
        this.rim = rim;
    }

    /** Returns the setup of the image and its rim. A volume has none above its plane, all of whose points record, so that noise has its level at each. */
    Setup setup() {
        Grid grid = inner.grid();
        if (grid.dimensions() == 3) {
            return inner.toBuilder()
                    .grid(Grid.of(grid.pixel(), grid.size(0) + rim, grid.size(1) + 2 * rim, grid.size(2) + 2 * rim))
                    .deadChannels(List.of())
                    .build();
        }
        return rim == 0
                ? inner
                : inner.toBuilder()
                        .grid(Grid.of(grid.pixel(), grid.size(0) + 2 * rim, grid.size(1) + 2 * rim))
                        .sensor(PointSensor.of(inner.sensor().positions(grid)))
                        .build();
    }

    /** Returns the image's own part of a phantom that is so many times finer than the grid. */
    FloatArray inside(FloatArray phantom, int refinement) {
        int[] shape = Arrays.stream(inner.grid().shape())
                .map(size -> size * refinement)
                .toArray();
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        int wide = phantom.size(shape.length - 1);
        int layer = wide * phantom.size(shape.length - 2);
        int first = rim * refinement * (wide + 1);
        return FloatArray.generate(
                i -> phantom.values()[first + i / columns / rows * layer + i / columns % rows * wide + i % columns],
                shape);
    }

    /** Returns a phantom without the part of its rim that lies at or behind the detectors. */
    FloatArray beforeTheSensor(FloatArray phantom, int refinement) {
        if (phantom.rank() == 3) {
            return phantom;
        }
        List<Position> places = inner.sensor().positions(inner.grid());
        double side = inner.grid().pixel() / refinement;
        int margin = rim * refinement;
        int rows = phantom.size(0);
        int columns = phantom.size(1);
        return FloatArray.generate(
                i -> {
                    int row = i / columns;
                    int column = i % columns;
                    boolean own =
                            Math.min(Math.min(row, rows - 1 - row), Math.min(column, columns - 1 - column)) >= margin;
                    Position at = new Position((column - columns / 2.0) * side, (row - rows / 2.0) * side, 0);
                    return own
                                    || phantom.values()[i] == 0
                                    || places.stream().allMatch(place -> at.dot(place) < 0.9 * place.dot(place))
                            ? phantom.values()[i]
                            : 0;
                },
                phantom.shape());
    }
}
