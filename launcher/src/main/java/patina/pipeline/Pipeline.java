package patina.pipeline;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.engine.FitWindow;
import patina.host.Contexts;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.saved.Architecture;
import patina.scan.Measurement;
import patina.scan.Provenance;
import patina.spi.Acquisition;
import patina.spi.Extension;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.PostprocessorProvider;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Setup;

/** One scan on its way through the stages. Each is built when it is first needed, and every pulse passes once. One thread uses it at a time. */
public final class Pipeline implements AutoCloseable {
    private static final String ENVELOPE = "envelope";

    /** So many pulses in a row may be missing before a scan is given up. */
    private static final int MOST_TRIED = 64;

    /** From so many frames on, with at most so many wavelengths, fits share their start. */
    private static final int LONG_SERIES = 16;

    private static final int MOST_SHARED = 32;

    /** So many frames, spread over a series, are samples. A challenge has a steady state before it and another during it. */
    private static final int SHARED_FRAMES = 3;

    private final Plugins plugins;
    private final Measurement measurement;
    private final Calibration calibration;
    private final Selection selection;
    private final Monitor monitor;
    private final Contexts contexts;
    private final Supplier<Series> traces = Suppliers.memoize(this::preprocessed);
    private final Supplier<Calibration.Result> calibrated = Suppliers.memoize(this::calibrate);
    private @Nullable Solved solved;

    /** Takes images in their order. */
    @FunctionalInterface
    public interface Sink {
        void add(FloatArray image) throws IOException;
    }

    /** The solver, its images, those images after postprocessing, and the pulse on which the solver is judged. */
    private record Solved(Imager imager, Images images, Series finished, int sample) {}

    public Pipeline(
            Plugins plugins, Measurement measurement, Calibration calibration, Selection chosen, Monitor monitor) {
        this.plugins = plugins;
        this.measurement = measurement;
        this.calibration = calibration;
        this.monitor = monitor;
        boolean envelope = measurement.options().get(Field.ENVELOPE).orElse(false)
                || chosen.all(Role.POSTPROCESSOR).contains(ENVELOPE);
        // Only a simulation ends at the image's edge. The user's own weights or model may know no other grid.
        boolean open = measurement.acquisition() != Acquisition.SIMULATED
                && chosen.weights().isEmpty()
                && chosen.name(Role.FORWARD).isEmpty();
        selection = chosen.withHints(envelope ? List.of(new Setting("negatives", "keep")) : List.of())
                .withHints(open ? List.of(new Setting("universal.margin", "0.15")) : List.of());
        contexts = new Contexts(plugins, selection);
    }

    /** Returns the chosen frames' traces after preprocessing. */
    public Series traces() {
        return traces.get();
    }

    /** Returns the setup with all that was found in the data. */
    public Calibration.Result calibrated() {
        return calibrated.get();
    }

    /** Searches for one sound speed. */
    public Finding focus() {
        return calibration.focus(plugins, selection, contexts, samples());
    }

    /** Returns the finished images. */
    public Series images() {
        return solved().finished;
    }

    /** Returns one finished image, with the residual and the notes of the first that went into it. */
    public Imager.Image image(int frame, int wavelength, boolean judged) {
        Solved own = solved();
        if (frame >= own.finished.frames()) {
            throw new InputException("There is no frame %d; the stages leave %d.", frame, own.finished.frames());
        }
        Imager.Image plain =
                own.images.image(frame * Staged.merged(own.finished) * own.images.wavelengths() + wavelength, judged);
        return new Imager.Image(own.finished.values(frame, wavelength), plain.residual(), plain.notes());
    }

    /** Returns how the images are made, with the warnings of all stages before the solver. */
    public Provenance provenance(String command) {
        Provenance solver = solved().imager.provenance();
        Setting kind = new Setting(
                Field.ACQUISITION.name(), measurement.acquisition().name().toLowerCase(Locale.ROOT));
        Architecture acquired = new Architecture(
                Stream.concat(solver.architecture().components().stream(), Stream.of(kind))
                        .toList(),
                solver.architecture().settings());
        Map<String, Finding> findings = calibrated().findings();
        Stream<String> caveats = findings.values().stream()
                .flatMap(finding ->
                        finding
                                .caveat()
                                .map(reason -> "Warning: " + finding.summary() + " But " + reason + ".")
                                .stream());
        return new Provenance(
                command,
                contexts.addedTo(acquired),
                solver.weights(),
                Stream.concat(measurement.warnings().stream(), caveats).toList(),
                findings);
    }

    /** Returns the notes on the image by which the solver is judged, which it makes along with those that follow. */
    public List<String> startStream() {
        Solved own = solved();
        own.images.setStreaming(own.sample == 0);
        try {
            return own.images.image(own.sample, true).notes();
        } finally {
            own.images.setStreaming(false);
        }
    }

    /** Hands every finished image to a sink, and returns the residuals that were taken. */
    public DoubleSummaryStatistics stream(Sink sink) throws IOException {
        Solved own = solved();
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

    private Series preprocessed() {
        return preprocessed(measurement.chosen());
    }

    private Series preprocessed(Series stored) {
        return preprocessed(stored, selection.all(Role.PREPROCESSOR).stream());
    }

    private Series preprocessed(Series stored, Stream<String> named) {
        Stream<String> implied = Stream.concat(
                Stream.of("offsets")
                        .filter(name -> measurement.options().get(Field.OFFSET).orElse(false)),
                Stream.of("energies").filter(name -> measurement.metadata().hasEnergies()));
        return Staged.through(
                stored,
                Role.PREPROCESSOR,
                providers(Role.PREPROCESSOR, Stream.concat(implied, named)),
                contexts,
                measurement.setup(),
                monitor);
    }

    private <P extends Extension> List<P> providers(Role<P> role, Stream<String> names) {
        return names.distinct().map(name -> plugins.named(role, name)).toList();
    }

    private Calibration.Result calibrate() {
        return calibration.run(plugins, selection, contexts, samples());
    }

    private Calibration.Samples samples() {
        return new Calibration.Samples(
                Suppliers.memoize(() -> {
                    Series all = preprocessed(measurement.all());
                    return at(all, present(all, measurement.anyWithSignal()));
                }),
                Suppliers.memoize(() -> {
                    Series all = measurement.options().has(Field.WAVELENGTHS)
                            ? preprocessed(measurement.atAllWavelengths())
                            : traces();
                    return at(all, present(all, measurement.subjectWithSignal()));
                }));
    }

    private int sample() {
        return present(traces(), measurement.frameWithSignal());
    }

    /** Returns the index after preprocessing of a stored pulse, or of the next one that is not missing. */
    private int present(Series series, int index) {
        int wavelengths = series.wavelengths();
        int all = series.frames() * wavelengths;
        int first = index / wavelengths / Staged.merged(series) * wavelengths + index % wavelengths;
        return IntStream.range(0, Math.min(all, MOST_TRIED))
                .map(i -> (first + i) % all)
                .filter(i -> !at(series, i).isMissing())
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "There is no frame to start on: %s Choose others with --frames.", whyMissing(first)));
    }

    private static FloatArray at(Series series, int index) {
        return series.values(index / series.wavelengths(), index % series.wavelengths());
    }

    private String whyMissing(int index) {
        return traces().frames() < measurement.frameCount()
                ? "frame " + index / traces().wavelengths()
                        + " of the output is missing (NaN), since all its pulses are."
                : measurement.name(index) + " is missing (NaN), since "
                        + measurement.whyMissing(index).orElse("a preprocessor dropped it") + ".";
    }

    private Solved solved() {
        if (solved == null) {
            Series input = traces();
            Setup setup = calibrated().setup();
            describe(setup);
            List<PostprocessorProvider> after = providers(
                    Role.POSTPROCESSOR,
                    Stream.concat(
                            Stream.of(ENVELOPE).filter(name -> measurement
                                    .options()
                                    .get(Field.ENVELOPE)
                                    .orElse(false)),
                            selection.all(Role.POSTPROCESSOR).stream()));
            after.forEach(provider -> contexts.expect(Role.POSTPROCESSOR, provider));
            int sample = selection.namesSolver() && measurement.whyMissing(0).isEmpty() ? 0 : sample();
            Solving solving = new Solving(monitor);
            Imager imager = solving.follow(() -> new Imager(
                    plugins,
                    setup,
                    contexts.rest()
                            .withHints(calibrated().findings().values().stream()
                                    .flatMap(finding -> finding.hints().stream())
                                    .toList()),
                    () -> at(input, sample),
                    measurement.isSpectral(),
                    solving,
                    monitor));
            try {
                Images images = new Images(
                        input,
                        imager,
                        solving,
                        setup.grid().shape(),
                        index -> "Warning: " + whyMissing(index),
                        monitor);
                List<FloatArray> shared = imager.solver().fitsData()
                                && imager.solver().weightsSource().isEmpty()
                        ? shared()
                        : List.of();
                if (shared.isEmpty() || !imager.solver().share(shared)) {
                    imager.trial().ifPresent(image -> images.keep(sample, image));
                }
                solved = new Solved(
                        imager,
                        images,
                        Staged.through(images, Role.POSTPROCESSOR, after, contexts, setup, monitor),
                        sample);
            } catch (RuntimeException e) {
                imager.close();
                throw e;
            }
        }
        return solved;
    }

    /** Returns the pulses of a few frames of a long series, whichever frames were chosen. */
    private List<FloatArray> shared() {
        List<Integer> frames = measurement.framesAtPosition();
        if (frames.size() < LONG_SERIES || measurement.all().wavelengths() > MOST_SHARED) {
            return List.of();
        }
        Series all = preprocessed(measurement.all(), Stream.empty());
        return IntStream.range(0, SHARED_FRAMES * all.wavelengths())
                .mapToObj(i -> all.values(
                        frames.get(i / all.wavelengths() * (frames.size() - 1) / (SHARED_FRAMES - 1)),
                        i % all.wavelengths()))
                .filter(pulse -> !pulse.isMissing())
                .toList();
    }

    private void describe(Setup setup) {
        monitor.routine(setup.toString());
        if (setup.courant() < FitWindow.OVERSAMPLED && !measurement.options().has(Field.PIXEL)) {
            monitor.note(String.format(
                    Locale.ROOT,
                    "The record holds finer detail than these pixels; try --pixel %.1e.",
                    3 * setup.courant() * setup.grid().pixel()));
        }
    }

    @Override
    public void close() {
        Optional.ofNullable(solved).ifPresent(own -> own.imager.close());
        contexts.close();
    }
}
