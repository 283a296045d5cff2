package patina.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import patina.spi.io.DataFile;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;

/**
 * A {@link DataFile} from its parts.
 *
 * @param arrays its arrays
 * @param scanReader reads what it says about its scan, when that is asked for
 * @param resource what to close with it
 */
public record OpenFile(List<StoredArray> arrays, Supplier<Optional<Scan>> scanReader, Closeable resource)
        implements DataFile {
    /** Opens a file from a resource. */
    @FunctionalInterface
    public interface Opener {
        /** Returns the file, which from then on owns the resource. */
        DataFile open() throws IOException;
    }

    /** Runs an opener, and closes the resource if it fails. */
    public static DataFile orClose(Closeable resource, Opener opener) throws IOException {
        try {
            return opener.open();
        } catch (IOException | RuntimeException | Error e) {
            resource.close();
            throw e;
        }
    }

    /** Tells whether a file's first bytes hold a signature, given in Latin-1, at an offset. */
    public static boolean hasSignature(ByteBuffer head, int offset, String signature) {
        return head.limit() >= offset + signature.length()
                && head.slice(offset, signature.length())
                        .equals(ByteBuffer.wrap(signature.getBytes(StandardCharsets.ISO_8859_1)));
    }

    /** Returns this file with a way to read the record of how Patina made it. */
    public DataFile withProvenance(Supplier<Optional<String>> reader) {
        return new DataFile() {
            @Override
            public List<StoredArray> arrays() {
                return arrays;
            }

            @Override
            public Optional<Scan> scan() {
                return scanReader.get();
            }

            @Override
            public Optional<String> provenance() {
                return reader.get();
            }

            @Override
            public void close() throws IOException {
                resource.close();
            }
        };
    }

    @Override
    public Optional<Scan> scan() {
        return scanReader.get();
    }

    @Override
    public void close() throws IOException {
        resource.close();
    }
}
