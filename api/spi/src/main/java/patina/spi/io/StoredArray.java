package patina.spi.io;

import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import patina.spi.FloatArray;

/** A numeric array in an open file. Its axes are in the order in which the format's own tools show them. */
@ConsumerType
public interface StoredArray {
    /** Returns the name that picks it in {@code FILE:NAME}. */
    String name();

    /** Returns the sizes of its axes. */
    int[] shape();

    /** Returns the stored type, such as {@code int16}. */
    String type();

    /** Reads the block that begins at {@code start} and has {@code size} values along each axis. */
    FloatArray read(int[] start, int[] size) throws IOException;

    /** Reads all of it. */
    default FloatArray read() throws IOException {
        return read(new int[shape().length], shape());
    }

    /** Returns the names of a table's columns, or an empty list. */
    default List<String> columnNames() {
        return List.of();
    }

    /** Tells whether it is only a second name for another array of the file, as a link is. */
    default boolean isAlias() {
        return false;
    }
}
