package patina.services;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import patina.spi.Setup;

/** Stores data sets in HDF5. */
public interface DatasetFiles {
    /**
     * What is known of a data set before its pairs are.
     *
     * @param setup how the data was recorded
     * @param snr the noise level in dB that goes with the data
     * @param command the command that makes the set
     * @param sizes the number of pairs in each {@link Dataset.Split}
     */
    record Header(Setup setup, double snr, String command, List<Integer> sizes) {}

    /** Takes the pairs, part after part. */
    @FunctionalInterface
    interface Sink {
        /** Writes the next pair. */
        void add(Dataset.Pair pair) throws IOException;
    }

    /** Makes the pairs. */
    @FunctionalInterface
    interface Producer {
        /** Gives every pair to the sink. */
        void produce(Sink sink) throws IOException;
    }

    /** Writes a data set atomically, in memory that does not grow with its size. */
    void write(Path file, Header header, Producer producer) throws IOException;

    /** Reads the wanted parts of a data set, and leaves the others empty. */
    Dataset read(Path file, Set<Dataset.Split> wanted);
}
