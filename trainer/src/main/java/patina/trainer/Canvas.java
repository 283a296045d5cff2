package patina.trainer;

import java.util.function.DoubleBinaryOperator;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/** An image to paint phantoms on. Where strokes overlap, the brighter one stays. */
final class Canvas {
    final int rows;
    final int columns;
    final FloatArray image;

    Canvas(Grid grid) {
        if (grid.dimensions() != 2) {
            throw new InputException("Phantoms are 2D images; give a --size such as 80x128.");
        }
        rows = grid.size(0);
        columns = grid.size(1);
        image = FloatArray.zeros(rows, columns);
    }

    /** Paints the pixels within {@code reach} of a centre, by their offset along rows and columns. */
    void paint(double row, double column, double reach, DoubleBinaryOperator valueAt) {
        for (int r = Math.max(0, (int) (row - reach)); r < rows && r <= row + reach; r++) {
            for (int c = Math.max(0, (int) (column - reach)); c < columns && c <= column + reach; c++) {
                int i = r * columns + c;
                image.values()[i] = (float) Math.max(image.values()[i], valueAt.applyAsDouble(r - row, c - column));
            }
        }
    }

    /** Paints a disc whose edge falls off over {@code softness} pixels. */
    void disc(double row, double column, double radius, double softness, double value) {
        paint(
                row,
                column,
                radius + softness + 1,
                (dy, dx) -> value * Math.min(1, 0.5 + (radius - Math.hypot(dy, dx)) / softness));
    }

    /** Returns how many images of the paper's size this one would hold, and 1 at least. */
    int tiles() {
        return Math.max(1, rows * columns / (80 * 128));
    }
}
