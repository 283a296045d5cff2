package patina.trainer;

import java.util.function.DoubleBinaryOperator;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/**
 * An image to paint phantoms on. Places and lengths count in pixels of the grid, each of which may hold several values.
 * Where strokes overlap, the brighter one stays.
 */
final class Canvas {
    final int rows;
    final int columns;
    final FloatArray image;
    private final int refinement;

    Canvas(Grid grid, int refinement) {
        if (grid.dimensions() != 2) {
            throw new InputException("These phantoms are 2D images. For a volume, take --synthetic N.");
        }
        this.refinement = refinement;
        rows = grid.size(0);
        columns = grid.size(1);
        image = FloatArray.zeros(rows * refinement, columns * refinement);
    }

    /** Paints the pixels within {@code reach} of a centre, by their offset along rows and columns. */
    void paint(double row, double column, double reach, DoubleBinaryOperator valueAt) {
        float[] values = image.values();
        for (int r = firstFrom(row - reach); r < image.size(0) && place(r) <= row + reach; r++) {
            for (int c = firstFrom(column - reach); c < image.size(1) && place(c) <= column + reach; c++) {
                int i = r * image.size(1) + c;
                values[i] = (float) Math.max(values[i], valueAt.applyAsDouble(place(r) - row, place(c) - column));
            }
        }
    }

    /** Paints a disc whose edge falls off over {@code softness} pixels. On a refined canvas no edge is hard. */
    void disc(double row, double column, double radius, double softness, double value) {
        double edge = refinement == 1 ? softness : Math.max(softness, 1.5 / refinement);
        paint(
                row,
                column,
                radius + edge + 1,
                (dy, dx) -> value * Math.min(1, 0.5 + (radius - Math.sqrt(dy * dy + dx * dx)) / edge));
    }

    /** Gives every value a new one, from its row, its column and itself. */
    void repaint(Brush brush) {
        float[] values = image.values();
        for (int r = 0, i = 0; r < image.size(0); r++) {
            for (int c = 0; c < image.size(1); c++, i++) {
                values[i] = (float) brush.at(place(r), place(c), values[i]);
            }
        }
    }

    /** Returns how many images of the paper's size this one would hold, and 1 at least. */
    int tiles() {
        return Math.max(1, rows * columns / (80 * 128));
    }

    private double place(int index) {
        return (index + 0.5) / refinement - 0.5;
    }

    private int firstFrom(double place) {
        return Math.max(0, (int) (place * refinement));
    }

    @FunctionalInterface
    interface Brush {
        double at(double row, double column, double before);
    }
}
