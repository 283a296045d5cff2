package patina.spi.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import patina.spi.Extension;

/** The service that writes one file format. */
@ConsumerType
public interface DataWriter extends Extension {
    /** Returns the endings of its files' names, in lower case and without the first dot. */
    List<String> extensions();

    /** Returns why it cannot write an output, or nothing if it can. */
    default Optional<String> objection(Output output) {
        return Optional.empty();
    }

    /** Starts writing to a temporary file, which the host moves into place once the sink has finished. */
    FrameSink create(Path file, Output output) throws IOException;
}
