package patina.spi.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import patina.spi.Extension;

/** The service that reads one file format. */
@ConsumerType
public interface DataReader extends Extension {
    /** Returns the endings of its files' names, in lower case and without the first dot. */
    List<String> extensions();

    /** Tells whether a file that starts with these bytes, at most 1024 of them, is in this format. */
    boolean recognises(ByteBuffer head);

    /** Tells whether a file that is named for this format, but whose first bytes do not show it, is in it all the same. */
    default boolean recognisesFurtherIn(Path file) throws IOException {
        return false;
    }

    /**
     * Opens a file. The message of a plain {@link IOException} is shown after "Cannot read FILE:", as in "it is cut
     * short". Anything else that is thrown, here or in a later read, is reported as damage to the file.
     */
    DataFile open(Path file) throws IOException;

    /** Tells whether a folder is one scan in this format. {@link #open} then gets the folder. */
    default boolean recognisesFolder(Path folder) throws IOException {
        return false;
    }

    /** Returns its place among the readers that recognise a file; the highest is taken. */
    default int rank() {
        return 0;
    }
}
