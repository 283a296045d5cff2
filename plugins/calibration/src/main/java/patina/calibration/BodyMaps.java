package patina.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import patina.engine.Pictures;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;

/** The shapes on a setup's grid of which a search builds the slowness. Values are relative to a nominal slowness. */
final class BodyMaps {
    /** The rim reaches so many 256ths of the image beyond the outline. Skin that shows little, gel and foil lie there. */
    private static final double RIM = 6;

    /** A unit of a map is blurred over these shares of the image's side, with these weights. */
    private static final double[] BLURS = {0.028, 0.078};

    private static final double[] BLUR_WEIGHTS = {0.18, 0.45};

    final Grid grid;

    /** The coarse grid of a map's values. */
    final Grid cells;

    final FloatArray inside;
    final FloatArray insideCells;
    final FloatArray rim;

    /** The setup's own slowness in the water, and what it has beyond that in each pixel. */
    final double water;

    final FloatArray excess;

    /** The mean of that inside the body. */
    final double meanExcess;

    BodyMaps(Setup setup, double nominal) {
        grid = setup.grid();
        cells = Geometry.cells(grid);
        FloatArray none = FloatArray.zeros(grid.shape());
        Optional<FloatArray> outline = setup.medium().outline();
        inside = outline.map(BodyMaps::soft).orElse(none);
        insideCells = framed(Pictures.resampled(inside, grid, cells));
        FloatArray wider = outline.map(mask -> soft(Pictures.grown(mask, RIM * side(mask) / 256)))
                .orElse(none);
        rim = FloatArray.generate(i -> wider.values()[i] - inside.values()[i], grid.shape());
        float[] speeds = setup.medium().soundSpeeds().values();
        water = nominal / speeds[0];
        excess = FloatArray.generate(i -> nominal / speeds[i % speeds.length] - water, grid.shape());
        meanExcess = inside.isZero()
                ? 0
                : Pictures.dot(excess, inside) / inside.statistics().getSum();
    }

    /** Returns the slowness that values on the cells stand for. It is its own transpose. */
    static FloatArray smoothed(FloatArray map) {
        List<FloatArray> blurred = Arrays.stream(BLURS)
                .mapToObj(share -> Pictures.blurred(map, share * Geometry.CELLS))
                .toList();
        return FloatArray.generate(
                i -> BLUR_WEIGHTS[0] * blurred.get(0).values()[i]
                        + BLUR_WEIGHTS[1] * blurred.get(1).values()[i],
                map.shape());
    }

    private static FloatArray soft(FloatArray mask) {
        return framed(Pictures.blurred(mask, side(mask) / 170));
    }

    private static double side(FloatArray mask) {
        return Math.max(mask.size(0), mask.size(1));
    }

    /** The image's own edge is water, since its values go on to the detectors. */
    private static FloatArray framed(FloatArray map) {
        int columns = map.size(1);
        return FloatArray.generate(
                i -> i < columns
                                || i >= map.values().length - columns
                                || i % columns == 0
                                || i % columns == columns - 1
                                || map.values()[i] < 1e-3
                        ? 0
                        : map.values()[i],
                map.shape());
    }
}
