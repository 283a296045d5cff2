package patina.pipeline;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.saved.Architecture;
import patina.scan.Measurement;
import patina.scan.Provenance;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * Carries out what a {@link Planner} decides for one position of a scan, and decides nothing itself. Each stage is built when it is first needed, and
 * every pulse passes once. One thread uses it at a time.
 */
public final class Pipeline implements AutoCloseable {
    private final Measurement measurement;
    private final Planner planner;
    private final Monitor monitor;
    private @Nullable Running running;

    /** Takes images in their order. */
    @FunctionalInterface
    public interface Sink {
        void add(FloatArray image) throws IOException;
    }

    /** The plan with its solver, the solver's images, and those images after postprocessing. */
    private record Running(Planner.Ready ready, Images images, Series finished) {}

    public Pipeline(
            Plugins plugins, Measurement measurement, Calibration calibration, Selection chosen, Monitor monitor) {
        this.measurement = measurement;
        this.monitor = monitor;
        planner = new Planner(plugins, measurement, calibration, chosen, monitor);
    }

    /** Returns the chosen frames' traces after preprocessing. */
    public Series traces() {
        return planner.preprocessing.traces();
    }

    /** Returns the plan as far as calibration takes it. */
    public Plan calibrated() {
        return planner.calibrated();
    }

    /** Returns the whole plan. */
    public Plan plan() {
        return running().ready.plan();
    }

    /** Searches for one sound speed. */
    public Finding focus() {
        return planner.focus();
    }

    /** Returns the finished images. */
    public Series images() {
        return running().finished;
    }

    /** Returns one finished image, with the residual and the notes of the first that went into it. */
    public Imager.Image image(int frame, int wavelength, boolean judged) {
        Running own = running();
        if (frame >= own.finished.frames()) {
            throw new InputException("There is no frame %d; the stages leave %d.", frame, own.finished.frames());
        }
        Imager.Image plain =
                own.images.image(frame * Staged.merged(own.finished) * own.images.wavelengths() + wavelength, judged);
        return new Imager.Image(own.finished.values(frame, wavelength), plain.residual(), plain.notes());
    }

    /** Returns how the images are made, with the warnings of all stages before the solver. */
    public Provenance provenance(String command) {
        Provenance solver = running().ready.imager().provenance();
        Setting kind = new Setting(
                Field.ACQUISITION.name(), measurement.acquisition().name().toLowerCase(Locale.ROOT));
        Architecture acquired = new Architecture(
                Stream.concat(solver.architecture().components().stream(), Stream.of(kind))
                        .toList(),
                solver.architecture().settings());
        Map<String, Finding> findings = new LinkedHashMap<>();
        plan().findings().forEach(found -> findings.put(found.calibrator(), found.finding()));
        Stream<String> caveats = findings.values().stream()
                .flatMap(finding ->
                        finding
                                .caveat()
                                .map(reason -> "Warning: " + finding.summary() + " But " + reason + ".")
                                .stream());
        return new Provenance(
                command,
                planner.contexts.addedTo(acquired),
                solver.weights(),
                Stream.of(measurement.warnings().stream(), caveats, plan().warnings().stream())
                        .flatMap(each -> each)
                        .toList(),
                findings);
    }

    /** Returns the notes on the image by which the solver is judged, which it makes along with those that follow. */
    public List<String> startStream() {
        Running own = running();
        own.images.setStreaming(own.ready.sample() == 0);
        try {
            return own.images.image(own.ready.sample(), true).notes();
        } finally {
            own.images.setStreaming(false);
        }
    }

    /** Hands every finished image to a sink, and returns the residuals that were taken. */
    public DoubleSummaryStatistics stream(Sink sink) throws IOException {
        Running own = running();
        int wavelengths = own.finished.wavelengths();
        int all = own.finished.frames() * wavelengths;
        own.images.setStreaming(true);
        try {
            for (int i = 0; i < all; i++) {
                monitor.progress("Reconstructing", i, all);
                sink.add(own.finished.values(i / wavelengths, i % wavelengths));
            }
            monitor.progress("Reconstructing", all, all);
        } finally {
            own.images.setStreaming(false);
        }
        return own.images.residuals();
    }

    private Running running() {
        if (running == null) {
            Solving solving = new Solving(monitor);
            Planner.Ready ready = planner.choose(solving);
            Imager imager = ready.imager();
            Setup setup = ready.plan().setup();
            try {
                Images images = new Images(
                        traces(),
                        imager,
                        solving,
                        setup.grid().shape(),
                        index -> "Warning: " + planner.preprocessing.whyMissing(index),
                        monitor);
                List<FloatArray> shared = imager.solver().fitsData()
                                && imager.solver().weightsSource().isEmpty()
                        ? planner.preprocessing.shared()
                        : List.of();
                if (shared.isEmpty() || !imager.solver().share(shared)) {
                    imager.trial().ifPresent(image -> images.keep(ready.sample(), image));
                }
                running = new Running(
                        ready,
                        images,
                        Staged.through(
                                images,
                                Role.POSTPROCESSOR,
                                planner.postprocessors(),
                                planner.contexts,
                                setup,
                                monitor));
            } catch (RuntimeException e) {
                imager.close();
                throw e;
            }
        }
        return running;
    }

    @Override
    public void close() {
        Optional.ofNullable(running).ifPresent(own -> own.ready.imager().close());
        planner.close();
    }
}
