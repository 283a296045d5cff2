package patina.embed;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import patina.options.ScanOptions;
import patina.spi.Setting;

/** The service that shows a scan in a browser. {@link Patina#viewer} finds it. */
@ProviderType
public interface Viewer {
    /** A page that is being served. */
    @ProviderType
    interface Page extends Closeable {
        /** Returns its address on this machine. That holds the token, so whoever has it can see the scan. */
        URI address();
    }

    /**
     * Serves one scan on the loopback address until the page is closed.
     *
     * @param reference the file's path, which {@code :NAME} may follow to pick an array
     * @param options what is known of it; the page asks for what is missing
     * @param settings the values that the solvers' forms start with; only these can name a file
     * @param port the port, or 0 for any that is free
     */
    Page serve(Patina patina, String reference, ScanOptions options, List<Setting> settings, int port)
            throws IOException;
}
