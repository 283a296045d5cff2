package patina.formats.picture;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.storage.ImageAxis;

/**
 * One side of a picture.
 *
 * @param label its name and unit
 * @param from the value at its first edge
 * @param to the value at its last edge
 */
record Axis(String label, double from, double to) {
    /** Returns an axis of the grid in the scanner's mm. */
    static Axis of(Setup setup, int axis) {
        Grid grid = setup.grid();
        ImageAxis own = ImageAxis.of(setup, axis);
        String name = own.name()
                .orElse("along the " + List.of("columns", "rows", "depth").get(grid.dimensions() - 1 - axis));
        boolean depth = axis == 0
                && setup.sensor() instanceof PlanarSensor
                && own.step() > 0
                && Math.abs(own.first()) < 1e-3 * own.step();
        return new Axis(
                (depth ? "depth" : name) + " (mm)",
                own.first() - own.step() / 2,
                own.first() + own.step() * (grid.size(axis) - 0.5));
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
