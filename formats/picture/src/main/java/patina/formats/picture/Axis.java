package patina.formats.picture;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.Setup;

/**
 * One side of a picture.
 *
 * @param label its name and unit
 * @param from the value at its first edge
 * @param to the value at its last edge
 */
record Axis(String label, double from, double to) {
    /** Returns an axis of the grid in the scanner's mm. One that follows none of the scanner's counts along itself. */
    static Axis of(Setup setup, int axis) {
        Grid grid = setup.grid();
        Position direction = setup.placement().direction(grid, axis);
        List<Double> parts = List.of(direction.x(), direction.y(), direction.z());
        int along = IntStream.range(0, 3)
                .filter(i -> Math.abs(parts.get(i)) > 1 - 1e-6)
                .findFirst()
                .orElse(-1);
        double sign = along < 0 ? 1 : Math.signum(parts.get(along));
        double first = setup.placement().firstPixel(grid).dot(direction) * 1e3;
        double pixel = grid.pixel() * 1e3;
        String name = along < 0
                ? "along the " + List.of("columns", "rows", "depth").get(grid.dimensions() - 1 - axis)
                : "xyz".substring(along, along + 1);
        boolean depth =
                axis == 0 && setup.sensor() instanceof PlanarSensor && sign > 0 && Math.abs(first) < 1e-3 * pixel;
        return new Axis(
                (depth ? "depth" : name) + " (mm)",
                sign * (first - pixel / 2),
                sign * (first + pixel * (grid.size(axis) - 0.5)));
    }

    double length() {
        return Math.abs(to - from);
    }

    double fraction(double value) {
        return (value - from) / (to - from);
    }

    /** Returns round values, a handful for a side of the given length in dots. */
    List<BigDecimal> ticks(int dots) {
        double rough = length() / Math.max(2, dots / 42);
        int exponent = (int) Math.floor(Math.log10(rough));
        BigDecimal step = Stream.of(1, 2, 5, 10)
                .map(digit -> BigDecimal.valueOf(digit, -exponent))
                .filter(each -> each.doubleValue() >= 0.999 * rough)
                .findFirst()
                .orElseThrow();
        return LongStream.rangeClosed((long) Math.ceil(Math.min(from, to) / step.doubleValue()), (long)
                        Math.floor(Math.max(from, to) / step.doubleValue()))
                .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)).stripTrailingZeros())
                .toList();
    }
}
