package patina.spi;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The medium on a 2D grid of its own, which holds the whole subject. Sound from an image of a part of the subject crosses the rest on its
 * way to the detectors. It is immutable.
 */
public final class Surroundings {
    private final Grid grid;
    private final Position centre;
    private final Medium medium;

    private Surroundings(Grid grid, Position centre, Medium medium) {
        this.grid = grid;
        this.centre = centre;
        this.medium = medium;
    }

    /** Returns a medium's speeds and outline on a grid, whose centre is given in metres from the image's. */
    public static Surroundings of(Grid grid, Position centre, Medium medium) {
        boolean fitting = Stream.concat(Stream.of(medium.soundSpeeds()), medium.outline().stream())
                .allMatch(map -> map.rank() == 0 || Arrays.equals(map.shape(), grid.shape()));
        if (grid.dimensions() != 2 || !fitting) {
            throw new InputException("The surroundings need 2D maps of their grid's size, which is %s.", grid);
        }
        return new Surroundings(grid, centre, medium.withSurroundings(null));
    }

    /** Returns its grid. */
    public Grid grid() {
        return grid;
    }

    /** Returns its grid's centre, in metres from the image's. */
    public Position centre() {
        return centre;
    }

    /** Returns the medium on its grid. */
    public Medium medium() {
        return medium;
    }
}
