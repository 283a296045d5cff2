package patina.storage;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;

/**
 * An axis of an image, as a picture's scale shows it. One that follows none of the scanner's counts along itself.
 *
 * @param name the scanner's axis that it follows: x, y or z
 * @param first the centre of the first pixel, in mm
 * @param step the way to the next pixel in mm, which is negative against the scanner's axis
 */
public record ImageAxis(Optional<String> name, double first, double step) {
    /** Returns an axis of a setup's grid. */
    public static ImageAxis of(Setup setup, int axis) {
        Grid grid = setup.grid();
        Position direction = setup.placement().direction(grid, axis);
        List<Double> parts = List.of(direction.x(), direction.y(), direction.z());
        Optional<Integer> along = IntStream.range(0, 3)
                .filter(i -> Math.abs(parts.get(i)) > 1 - 1e-6)
                .boxed()
                .findFirst();
        double scale = 1e3 * along.map(parts::get).map(Math::signum).orElse(1.0);
        return new ImageAxis(
                along.map(List.of("x", "y", "z")::get),
                scale * setup.placement().firstPixel(grid).dot(direction),
                scale * grid.pixel());
    }
}
