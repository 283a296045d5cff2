package patina.services;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import patina.spi.FloatArray;
import patina.spi.Grid;

/** Cuts phantoms from photographs of retinas. */
public interface Retinas {
    /** One place on one retina. */
    @FunctionalInterface
    interface Patch {
        /** Returns its image, with {@code refinement} values for each pixel along each axis. 1 is the paper's recipe. */
        FloatArray draw(int refinement);
    }

    /** Picks up to {@code count} patches from the subjects of a folder that belong to one part of a data set. */
    List<Patch> patches(Path folder, Dataset.Split split, Grid grid, int count, long seed) throws IOException;
}
