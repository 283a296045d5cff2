package patina.scan;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import patina.host.AutoSolver;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Waves;

/** Finds in the data what the options leave to be found: a spike, dead channels, the sound speed and the response. */
public final class Calibration {
    /** A 2D wave is a 3D one integrated along a line, which turns its phase by this much. */
    private static final double PHASE_OF_2D_WAVES = Math.toRadians(-45);

    private final Measurement measurement;
    private final ScanOptions options;
    private final Monitor monitor;
    private final Supplier<FloatArray> typical;
    private final Supplier<Setup> cleaned = Suppliers.memoize(this::clean);
    private final Map<List<Setting>, Autofocus> searches = new HashMap<>();
    private final Map<List<Setting>, ResponseEstimate> estimates = new HashMap<>();

    public Calibration(Measurement measurement, Monitor monitor) {
        this.measurement = measurement;
        this.monitor = monitor;
        options = measurement.options();
        typical = Suppliers.memoize(measurement::typicalTraces);
    }

    /** Searches for the sound speed, once for each choice of operators. */
    public Autofocus focus(Plugins plugins, Selection selection) {
        return searches.computeIfAbsent(operators(selection), unused -> {
            Autofocus search = new Autofocus(
                    plugins,
                    cleaned.get(),
                    measurement.traces(measurement.frameWithSignal()),
                    selection,
                    measurement.isDigitised(),
                    monitor);
            monitor.note(search.verdict());
            return search;
        });
    }

    private static List<Setting> operators(Selection selection) {
        return Stream.concat(
                        selection.names().stream().filter(name -> !name.key().equals(Role.SOLVER.key())),
                        selection.settings().stream())
                .toList();
    }

    /** Returns the setup for some components. Whether a missing response is estimated depends on the solver. */
    public Setup setup(Plugins plugins, Selection selection) {
        Setup setup = options.isAuto(Field.SOUND_SPEED)
                ? Autofocus.at(cleaned.get(), focus(plugins, selection).speed())
                : cleaned.get();
        Setup focused = setup;
        boolean open = !options.has(Field.RESPONSE) && !options.has(Field.PHASE) && measurement.isMeasured();
        if (options.isAuto(Field.RESPONSE) || (open && AutoSolver.fitsAnyResponse(plugins, selection))) {
            ResponseEstimate estimate = estimates.computeIfAbsent(
                    operators(selection), unused -> ResponseEstimate.of(plugins, selection, focused, typical.get()));
            monitor.note(estimate.verdict());
            estimate.response().ifPresent(found -> suggest2d(found.constantPhase()));
            return setup.toBuilder()
                    .transducer(estimate.response().orElse(null))
                    .build();
        } else if (open && measurement.maybeSimulated()) {
            ResponseEstimate.phase(plugins, setup, typical.get()).ifPresent(this::suggest2d);
        }
        return setup;
    }

    private void suggest2d(double phase) {
        if (measurement.maybeSimulated()
                && measurement.setup().waves() == Waves.SLICE
                && Math.abs(Math.IEEEremainder(phase - PHASE_OF_2D_WAVES, 2 * Math.PI)) < Math.toRadians(22)) {
            monitor.note(
                    "The traces have the shape of 2D waves, as a simulation on a 2D grid gives. If they are, add --waves 2d.");
        }
    }

    private Setup clean() {
        Setup setup = measurement.setup();
        if (!options.isAuto(Field.BLANK) && !options.isAuto(Field.DEAD_CHANNELS)) {
            return setup;
        }
        FloatArray frame = typical.get();
        int spike = options.isAuto(Field.BLANK) ? Traces.spikeLength(frame, setup.time()) : 0;
        if (spike > 0) {
            setup = setup.toBuilder().blankedSamples(spike).build();
            monitor.note("Blanking a spike in the first " + spike + " samples.");
        }
        if (options.isAuto(Field.DEAD_CHANNELS)) {
            setup = setup.toBuilder()
                    .deadChannels(Traces.deadChannels(frame, setup))
                    .build();
            List<Integer> dead = measurement.inFile(setup.deadChannels());
            monitor.note("Dead channels: " + (dead.isEmpty() ? "none" : dead));
        }
        return setup;
    }
}
