package patina.saved;

import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.Pictures;
import patina.engine.Reframing;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Surroundings;

/** The speeds of {@link Surroundings} as one table. Its first row has each column's x and its first column each row's y, in metres from the image's centre. */
public final class SurroundingsTable {
    private SurroundingsTable() {}

    /** Returns the table of a setup that {@link Reframing#needsSurroundings}. Its corner is 0. */
    public static Optional<FloatArray> of(Setup setup) {
        return setup.medium()
                .surroundings()
                .filter(whole -> Reframing.needsSurroundings(setup))
                .map(whole -> {
                    int columns = whole.grid().size(1);
                    return FloatArray.generate(
                            i -> cell(whole, i / (columns + 1) - 1, i % (columns + 1) - 1),
                            whole.grid().size(0) + 1,
                            columns + 1);
                });
    }

    private static double cell(Surroundings whole, int row, int column) {
        int index = Math.max(0, row) * whole.grid().size(1) + Math.max(0, column);
        Position place = Pictures.place(whole.grid(), index).plus(whole.centre());
        if (row < 0) {
            return column < 0 ? 0 : place.x();
        }
        return column < 0 ? place.y() : whole.medium().soundSpeeds().values()[index];
    }

    /** Reads such a table. */
    public static Surroundings read(FloatArray table) {
        if (table.rank() != 2 || table.size(0) < 3 || table.size(1) < 3) {
            throw new InputException(
                    "The surroundings are %s. Give a table of speeds, with x in its first row and y in its first column.",
                    table);
        }
        float[] cells = table.values();
        int wide = table.size(1);
        int rows = table.size(0) - 1;
        double pixel = ((double) cells[wide - 1] - cells[1]) / (wide - 2);
        boolean even =
                IntStream.range(1, wide).allMatch(j -> Math.abs(cells[j] - cells[1] - (j - 1) * pixel) < 0.1 * pixel)
                        && IntStream.rangeClosed(1, rows)
                                .allMatch(i -> Math.abs(cells[i * wide] - cells[wide] - (i - 1) * pixel) < 0.1 * pixel);
        if (!even) {
            throw new InputException(
                    "The first row and the first column of the surroundings must be places in metres that rise in equal steps.");
        }
        FloatArray speeds =
                FloatArray.generate(i -> cells[(i / (wide - 1) + 1) * wide + i % (wide - 1) + 1], rows, wide - 1);
        return Surroundings.of(
                Grid.of(pixel, speeds.shape()),
                new Position(
                        ((double) cells[1] + cells[wide - 1]) / 2, ((double) cells[wide] + cells[rows * wide]) / 2, 0),
                Medium.of(1).withSoundSpeed(speeds));
    }
}
