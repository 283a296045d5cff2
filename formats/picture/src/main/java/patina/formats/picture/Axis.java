package patina.formats.picture;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Setup;

/**
 * One side of a picture.
 *
 * @param label its name and unit
 * @param from the value at its first edge
 * @param to the value at its last edge
 */
record Axis(String label, double from, double to) {
    /** Returns an axis of the grid in mm. Depth counts from a line or plane sensor; all else from the centre. */
    static Axis of(Setup setup, int axis) {
        Grid grid = setup.grid();
        double pixel = grid.pixel() * 1e3;
        boolean depth = axis == 0 && setup.sensor() instanceof PlanarSensor;
        double from = depth ? -pixel / 2 : -pixel * grid.size(axis) / 2;
        String name = depth ? "depth" : List.of("x", "y", "z").get(grid.dimensions() - 1 - axis);
        return new Axis(name + " (mm)", from, from + pixel * grid.size(axis));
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
