package patina.spi.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** An open file. */
@ConsumerType
public interface DataFile extends Closeable {
    /** Returns its numeric arrays. */
    List<StoredArray> arrays();

    /** Returns what it says about the scan that it holds, if its format has a place for that. */
    default Optional<Scan> scan() {
        return Optional.empty();
    }

    /** Returns the record of how Patina made it, as {@link Output#provenance} gave that, if it has one. */
    default Optional<String> provenance() {
        return Optional.empty();
    }

    @Override
    default void close() throws IOException {}
}
