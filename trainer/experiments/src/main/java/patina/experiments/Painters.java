package patina.experiments;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.PhantomSource;
import patina.spi.Setting;
import patina.spi.Setup;

/** The sources of generated phantoms, each built once for each grid. */
final class Painters implements AutoCloseable {
    private final Plugins plugins;
    private final List<Setting> settings;
    private final Map<String, Run> runs = new HashMap<>();

    Painters(Plugins plugins, List<Setting> settings) {
        this.plugins = plugins;
        this.settings = Selection.NONE.withSettings(settings).lenient(plugins).hints();
    }

    /** Returns a phantom that is drawn when it is asked for, from any thread. */
    Retinas.Patch phantom(String kind, Setup setup, long seed) {
        PhantomSource source = runs.computeIfAbsent(
                        kind + " " + setup.grid(),
                        key -> new Run(
                                plugins,
                                setup,
                                Selection.NONE.with(Role.PHANTOM, kind).withHints(settings),
                                warning -> {}))
                .phantoms();
        int[] shape = setup.grid().shape();
        return refinement -> {
            FloatArray phantom;
            synchronized (source) {
                phantom = source.draw(seed, refinement);
            }
            if (!Arrays.equals(
                            phantom.shape(),
                            Arrays.stream(shape).map(size -> size * refinement).toArray())
                    || !phantom.isFinite()) {
                throw new InputException(
                        "The phantom '%s' is %s or is not finite; it must have %d times the image's %s values along each axis.",
                        kind, phantom, refinement, FloatArray.describe(shape));
            }
            return phantom;
        };
    }

    @Override
    public void close() {
        runs.values().forEach(Run::close);
    }
}
