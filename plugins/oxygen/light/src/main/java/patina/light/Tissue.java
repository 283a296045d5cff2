package patina.light;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Pictures;
import patina.spi.Couplant;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;

/**
 * The lit part of an image, on cells of a few pixels.
 *
 * @param inside 1 for each cell of tissue, and 0 for the others
 * @param lit how many of each cell's four faces the light enters
 * @param side a cell's side in cm
 */
record Tissue(FloatArray inside, FloatArray lit, double side) {
    /** The skin is the first depth whose mean is this share of the brightest depth's. */
    private static final double SKIN = 0.5;

    /** Tells where tissue lies, at places in metres from the image's centre. */
    static Tissue of(Grid cells, Predicate<Position> isTissue) {
        int columns = cells.size(1);
        FloatArray inside = FloatArray.generate(i -> isTissue.test(Pictures.place(cells, i)) ? 1 : 0, cells.shape());
        List<Position> faces = Stream.of(
                        new Position(1, 0, 0), new Position(-1, 0, 0), new Position(0, 1, 0), new Position(0, -1, 0))
                .map(step -> step.times(cells.pixel()))
                .toList();
        return new Tissue(
                inside,
                FloatArray.generate(
                        i -> inside.values()[i]
                                * (double) faces.stream()
                                        .filter(step -> !isTissue.test(
                                                Pictures.place(cells, i).plus(step)))
                                        .count(),
                        cells.size(0),
                        columns),
                100 * cells.pixel());
    }

    /** Returns the test for what lies within a setup's outline, or else below its probe's membrane, or below the skin that an image shows. */
    static Predicate<Position> in(Setup setup, FloatArray image) {
        Grid grid = setup.grid();
        Optional<FloatArray> outline = setup.medium().outline();
        Optional<Couplant> couplant = setup.medium().couplant();
        if (outline.isPresent()) {
            // Where the image cuts the body, the body goes on.
            return at -> outline.get().values()[nearest(at.y(), grid, 0) * grid.size(1) + nearest(at.x(), grid, 1)] > 0;
        } else if (couplant.isPresent()) {
            return at -> couplant.get().depthOf(at) > 0;
        }
        Position probe = setup.sensor().positions(grid).stream().reduce(Position.ORIGIN, Position::plus);
        Position down = probe.times(-1 / probe.length());
        SortedMap<Long, Double> profile = IntStream.range(0, image.values().length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> (long) Math.floor(Pictures.place(grid, i).dot(down) / grid.pixel() + 0.25),
                        TreeMap::new,
                        Collectors.averagingDouble(i -> Math.max(0, image.values()[i]))));
        double brightest = Collections.max(profile.values());
        long skin = profile.entrySet().stream()
                .filter(depth -> depth.getValue() >= SKIN * brightest)
                .findFirst()
                .orElseThrow()
                .getKey();
        return at -> at.dot(down) / grid.pixel() + 0.25 >= (double) skin;
    }

    private static int nearest(double metres, Grid grid, int axis) {
        return (int) Math.max(
                0, Math.min(grid.size(axis) - 1, Math.round(metres / grid.pixel() + (grid.size(axis) - 1) / 2.0)));
    }
}
