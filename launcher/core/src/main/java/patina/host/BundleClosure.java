package patina.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.osgi.framework.wiring.BundleWiring;
import patina.saved.Weights;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Option;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.SolverProvider;
import patina.spi.TimeAxis;
import patina.spi.TrainableSolverProvider;

/** The bundles that a list of components needs, for a smaller build. */
public final class BundleClosure {
    private static final List<Setup> PROBES = Stream.of(PlanarSensor.line(16, 1), RingSensor.ring(16, 12))
            .map(sensor -> Setup.builder(Grid.of(1, 16, 16), sensor, TimeAxis.of(48, 0.5), Medium.of(1))
                    .build())
            .toList();

    /** The flags that describe a scan need the stages of these. */
    private static final List<String> ALWAYS = List.of("patina-processing", "patina-calibration");

    private BundleClosure() {}

    /**
     * Returns the jars of the named components or bundles, of the components that their shipped weights were trained
     * with, and of the bundles whose packages all those import.
     */
    public static Set<Path> resolve(Container container, List<Path> available, List<String> names) throws IOException {
        Map<String, Path> jars = new HashMap<>();
        for (Path jar : available) {
            jars.put(Container.requireBundle(jar), jar);
        }
        Plugins plugins = new Plugins(container);
        Deque<String> pending = new ArrayDeque<>(ALWAYS);
        for (String name : names) {
            List<String> bundles = Stream.concat(
                            Stream.of(name, "patina-" + name).filter(jars::containsKey), bundlesOf(plugins, name))
                    .distinct()
                    .toList();
            if (bundles.isEmpty()) {
                throw new InputException("No component or bundle is named '%s'. See 'patina plugins'.", name);
            }
            pending.addAll(bundles);
        }
        Set<Path> chosen = new TreeSet<>();
        while (!pending.isEmpty()) {
            String bundle = pending.remove();
            if (jars.containsKey(bundle) && chosen.add(jars.get(bundle))) {
                needs(container, bundle).forEach(pending::add);
            }
        }
        return chosen;
    }

    /** Starts an installation, and throws an {@link InputException} unless each of its solvers can be built. */
    public static void check(Installation installation) throws IOException {
        try (Container container = new Container(installation)) {
            container.load(Installation.jars(installation.plugins()));
            Plugins plugins = new Plugins(container);
            for (SolverProvider solver : plugins.all(Role.SOLVER)) {
                if (solver.options().stream().anyMatch(Option::takesFile)) {
                    // It cannot be built without the user's file.
                    continue;
                }
                List<String> failures = PROBES.stream()
                        .filter(setup -> solver.objection(setup).isEmpty())
                        .map(setup -> failure(plugins, setup, solver.name()))
                        .toList();
                if (!failures.isEmpty() && !failures.contains("")) {
                    throw new InputException(
                            "The solver '%s' would not run: %s. Add the missing component to the list.",
                            solver.name(), failures.get(0).replaceFirst("[.;].*", ""));
                }
            }
            if (!container.problems().isEmpty()) {
                throw new InputException("%s", String.join(" ", container.problems()));
            }
        }
    }

    private static String failure(Plugins plugins, Setup setup, String solver) {
        try (Run run = new Run(plugins, setup, Selection.NONE.with(Role.SOLVER, solver), warning -> {})) {
            run.solver();
            return "";
        } catch (InputException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static Stream<String> bundlesOf(Plugins plugins, String component) {
        return plugins.entries().stream()
                .filter(entry -> entry.extension().name().equals(component))
                .map(Plugins.Entry::bundle);
    }

    private static Stream<String> needs(Container container, String bundle) {
        List<Plugins.Entry> entries = new Plugins(container).entries();
        Stream<String> imported = container.find(bundle).map(found -> found.adapt(BundleWiring.class)).stream()
                .flatMap(wiring -> wiring.getRequiredWires(null).stream())
                .map(wire -> wire.getProvider().getSymbolicName());
        Stream<String> trainedWith = entries.stream()
                .filter(entry -> entry.bundle().equals(bundle))
                .flatMap(entry -> entry.extension() instanceof TrainableSolverProvider solver
                        ? solver.shippedWeights().stream().limit(1)
                        : Stream.empty())
                .flatMap(url -> Weights.read(url).architecture().components().stream())
                .flatMap(used -> entries.stream()
                        .filter(entry -> entry.role().key().equals(used.key())
                                && entry.extension().name().equals(used.value())))
                .map(Plugins.Entry::bundle);
        return Stream.concat(imported, trainedWith);
    }
}
