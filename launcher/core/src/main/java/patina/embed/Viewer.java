package patina.embed;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import patina.options.ScanOptions;
import patina.spi.InputException;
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

    /** Does the same for some scans, between which the page can step. By default it takes one scan alone. */
    default Page serve(Patina patina, Shelf shelf, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        if (shelf.scans().size() > 1
                || shelf.regions().isPresent()
                || !shelf.spectra().isEmpty()) {
            throw new InputException("The installed viewer takes one scan, and neither regions nor spectra.");
        }
        return serve(patina, shelf.scans().get(0).reference(), options, settings, port);
    }

    /** Does the same with a plan, whose setup and findings each scan starts with. */
    default Page serve(Patina patina, Shelf shelf, Plan plan, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        throw new InputException("The installed viewer takes no plan.");
    }

    /**
     * One scan.
     *
     * @param name what a study calls it, and so its file of regions
     * @param reference its path
     */
    record Entry(String name, String reference) {}

    /**
     * All that the page can reach.
     *
     * @param scans the scans, in the order of stepping
     * @param within a folder out of which no link may lead to a scan
     * @param regions the folder in which each scan's regions are kept, which is all that the viewer writes to
     * @param spectra the absorbers' names or tables, or an empty list for haemoglobin
     */
    record Shelf(List<Entry> scans, Optional<Path> within, Optional<Path> regions, List<String> spectra) {}
}
