package patina.services;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import patina.spi.FloatArray;
import patina.spi.Grid;

/** Makes 2D initial pressures between 0 and 1. Equal seeds give equal images. */
public interface Phantoms {
    /** Cuts up to {@code count} patches from the subjects of a retinal folder that belong to one part of a data set. */
    List<FloatArray> retinal(Path folder, Dataset.Split split, Grid grid, int count, long seed) throws IOException;

    /** Draws branching vessels. */
    FloatArray vessels(Grid grid, long seed);

    /** Draws discs, points, smooth regions and a skin line. */
    FloatArray shapes(Grid grid, long seed);
}
