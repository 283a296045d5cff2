package patina.viewer;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Viewer;
import patina.options.ScanOptions;
import patina.spi.Setting;

/** Offers the viewer. */
@Component(service = Viewer.class)
public final class WebViewer implements Viewer {
    @Override
    public Page serve(Patina patina, Shelf shelf, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        return serve(new Launch(patina, shelf, options, Optional.empty(), new Solvers(patina, settings)), port);
    }

    @Override
    public Page serve(Patina patina, Shelf shelf, Plan plan, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        return serve(new Launch(patina, shelf, options, Optional.of(plan), new Solvers(patina, settings)), port);
    }

    @Override
    public Page serve(Patina patina, String reference, ScanOptions options, List<Setting> settings, int port)
            throws IOException {
        return serve(
                patina,
                new Shelf(List.of(new Entry(reference, reference)), Optional.empty(), Optional.empty(), List.of()),
                options,
                settings,
                port);
    }

    private static Page serve(Launch launch, int port) throws IOException {
        RegionStore regions = new RegionStore(launch.shelf());
        OpenScan scan = new OpenScan(launch, 0);
        Api api = new Api(new Tab(launch, regions, scan), () -> new Tab(launch, regions, scan.copy()));
        try {
            return new Server(api, port);
        } catch (IOException | RuntimeException e) {
            api.close();
            throw e;
        }
    }
}
