package patina.viewer;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.embed.Patina;
import patina.embed.Viewer;
import patina.options.ScanOptions;
import patina.spi.Setting;

/** Offers the viewer. */
@Component(service = Viewer.class)
public final class WebViewer implements Viewer {
    @Override
    public Page serve(Patina patina, Viewer.Shelf shelf, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        Solvers solvers = new Solvers(patina, settings);
        OpenScan scan = new OpenScan(patina, shelf, 0, options);
        Api api = new Api(new Tab(patina, scan, solvers), () -> new Tab(patina, scan.copy(), solvers));
        try {
            return new Server(api, port);
        } catch (IOException | RuntimeException e) {
            api.close();
            throw e;
        }
    }

    @Override
    public Page serve(Patina patina, String reference, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        return serve(
                patina,
                new Viewer.Shelf(
                        List.of(new Viewer.Entry(reference, reference)), Optional.empty(), Optional.empty(), List.of()),
                options,
                settings,
                port);
    }
}
