package patina.formats.picture;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;
import patina.spi.io.Output;

/** Pictures of a volume that take its depth into account. */
final class DepthViews {
    /** The brightest share of a view is left saturated, so that one bright vessel does not darken the rest. */
    private static final double SATURATED = 0.002;

    private DepthViews() {}

    /** Returns a volume made brighter with depth, as much as its light has faded at some rate for each metre. */
    static FloatArray brightened(FloatArray volume, Grid grid, double fading) {
        int layer = volume.values().length / volume.size(0);
        double[] gains = IntStream.range(0, volume.size(0))
                .mapToDouble(z -> Math.exp(Math.min(40, fading * grid.pixel() * z)))
                .toArray();
        return fading == 0 ? volume : FloatArray.generate(i -> volume.values()[i] * gains[i / layer], volume.shape());
    }

    /** Returns a volume's three projections, whose values are the depths in mm of their brightest voxels. */
    static List<View> of(Setup setup, Figures.Panel panel) {
        FloatArray volume = panel.image();
        int layer = volume.values().length / volume.size(0);
        FloatArray depths =
                FloatArray.generate(i -> 1e3 * setup.grid().pixel() * Math.floorDiv(i, layer), volume.shape());
        return View.byBrightness(setup, new Figures.Panel(panel.title(), depths), volume);
    }

    /** Draws such views on one scale of brightness, which is linear unless it has a range in dB. */
    static BufferedImage draw(List<View> views, Output output) {
        double[] levels = views.stream()
                .flatMap(view -> view.brightness().stream())
                .flatMapToDouble(
                        bright -> IntStream.range(0, bright.values().length).mapToDouble(i -> bright.values()[i]))
                .filter(level -> level > 0)
                .sorted()
                .toArray();
        double peak = levels.length == 0 ? 1 : levels[(int) ((1 - SATURATED) * levels.length)];
        OptionalDouble range = output.dynamicRange();
        DoubleUnaryOperator shown = level -> level > 0
                ? Math.max(
                        0,
                        Math.min(
                                1,
                                range.isPresent()
                                        ? 1 + 20 * Math.log10(level / peak) / range.getAsDouble()
                                        : level / peak))
                : 0;
        Grid grid = output.setup().grid();
        return Sheet.draw(
                views.stream()
                        .map(view -> new View(
                                view.title(),
                                view.values(),
                                view.down(),
                                view.across(),
                                view.brightness()
                                        .map(bright -> FloatArray.generate(
                                                i -> shown.applyAsDouble(bright.values()[i]), bright.shape()))))
                        .toList(),
                0,
                1e3 * grid.pixel() * (grid.size(0) - 1),
                new Sheet.Legend("depth (mm)", ColourMap::ofDepth));
    }
}
