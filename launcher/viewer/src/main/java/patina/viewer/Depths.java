package patina.viewer;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.Pictures;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.Setup;

/** How deep each pixel lies: under the skin where an outline is known, and else from the nearest detector. */
final class Depths {
    /** More detectors than this hardly bring any nearer. */
    private static final int MOST_DETECTORS = 256;

    private Depths() {}

    /** Returns the depths in mm. */
    static FloatArray of(Setup setup) {
        Grid grid = setup.grid();
        double side = 1e3 * grid.pixel();
        Optional<FloatArray> body = skin(setup);
        if (body.isPresent()) {
            float[] inside = Pictures.distances(Pictures.where(body.get(), value -> value == 0))
                    .values();
            return FloatArray.generate(i -> side * inside[i], grid.shape());
        } else if (setup.sensor() instanceof PlanarSensor) {
            int layer = FloatArray.count(grid.shape()) / grid.size(0);
            return FloatArray.generate(i -> side * Math.floorDiv(i, layer), grid.shape());
        }
        List<Position> all = setup.sensor().positions(grid);
        int step = (all.size() - 1) / MOST_DETECTORS + 1;
        List<Position> some = IntStream.iterate(0, d -> d < all.size(), d -> d + step)
                .mapToObj(all::get)
                .toList();
        return FloatArray.generate(i -> 1e3 * nearest(Pictures.place(grid, i), some), grid.shape());
    }

    /** Says what the depths count from. */
    static String origin(Setup setup) {
        return skin(setup).isPresent() ? "the skin" : "the detectors";
    }

    private static Optional<FloatArray> skin(Setup setup) {
        return setup.medium()
                .outline()
                .filter(mask -> mask.rank() == 2 && mask.statistics().getMin() == 0);
    }

    private static double nearest(Position place, List<Position> detectors) {
        double least = Double.POSITIVE_INFINITY;
        for (Position detector : detectors) {
            least = Math.min(least, place.distanceTo(detector));
        }
        return least;
    }
}
