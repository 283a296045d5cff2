package patina.services;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** Stores data sets in HDF5. */
public interface DatasetFiles {
    /** Writes a data set atomically. */
    void write(Path file, Dataset dataset) throws IOException;

    /** Reads the wanted parts of a data set, and leaves the others empty. */
    Dataset read(Path file, Set<Dataset.Split> wanted);
}
