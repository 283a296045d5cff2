package patina.spi.io;

import java.io.Closeable;
import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;
import patina.spi.FloatArray;

/** Takes the frames of an output in order. Its memory should not grow with their number. */
@ConsumerType
public interface FrameSink extends Closeable {
    /** Writes the next frame. */
    void add(FloatArray frame) throws IOException;

    /** Completes the file after the last frame. If a run fails, the sink is closed without this call. */
    default void finish() throws IOException {}
}
