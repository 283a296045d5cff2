package patina.embed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.pipeline.Calibration;
import patina.pipeline.Pipeline;
import patina.pipeline.Replay;
import patina.saved.Architecture;
import patina.scan.InputFile;
import patina.scan.Measurement;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.scan.Visibility;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.AtomicFile;

/**
 * An open file of recorded data. Frames and wavelengths count from 0 among those that the options choose. Calls from
 * several threads take turns.
 */
public final class ScanFile implements AutoCloseable {
    private static final String ARRAY = "The array";

    private final Patina patina;
    private final InputFile file;
    private final Measurement measurement;
    private final Calibration calibration;
    private final Monitor monitor;
    private final List<String> inputs;
    private final String reference;
    private final boolean ownsFile;
    private final Optional<Plan> plan;
    private final ScanOptions flags;

    ScanFile(
            Patina patina,
            Plugins plugins,
            String reference,
            Optional<Plan> plan,
            ScanOptions options,
            Monitor monitor) {
        this(patina, plugins, reference, Optional.empty(), plan, options, monitor);
    }

    /** Takes an array, which needs no closing. */
    ScanFile(
            Patina patina,
            Plugins plugins,
            FloatArray data,
            Optional<Plan> plan,
            ScanOptions options,
            Monitor monitor) {
        this(patina, plugins, ARRAY, Optional.of(new InputFile(ARRAY, data)), plan, options, monitor);
    }

    private ScanFile(
            Patina patina,
            Plugins plugins,
            String reference,
            Optional<InputFile> open,
            Optional<Plan> plan,
            ScanOptions options,
            Monitor monitor) {
        this.reference = reference;
        ownsFile = open.isEmpty();
        this.plan = plan;
        flags = options;
        this.patina = patina;
        this.monitor = monitor;
        inputs = Stream.concat(Stream.of(reference), options.files().stream()).toList();
        file = open.orElseGet(() -> new InputFile(reference, plugins));
        try {
            measurement = new Measurement(
                    file,
                    plan.map(known -> Replay.options(known.positions(), options))
                            .orElse(options),
                    plugins,
                    monitor::note);
            calibration = new Calibration(
                    measurement,
                    plan.map(known -> Replay.of(known.positions(), measurement, options, monitor)),
                    monitor);
            String data = "Data: " + measurement.describe();
            if (notApplied().isEmpty()) {
                monitor.routine(data);
            } else {
                monitor.note(data + ". In the file, but not applied: " + String.join("; ", notApplied()) + ".");
            }
            measurement.warnings().forEach(monitor::note);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Returns the same file under other options, without opening it again. The result is valid while this scan is open. */
    public ScanFile with(ScanOptions options, Monitor told) {
        return patina.using(
                plugins -> new ScanFile(patina, plugins, reference, Optional.of(file), plan, options, told));
    }

    /** The same under a plan, to which the options take precedence. */
    public ScanFile with(Plan other, ScanOptions options, Monitor told) {
        return patina.using(plugins ->
                new ScanFile(patina, plugins, reference, Optional.of(file), Optional.of(other), options, told));
    }

    /** Returns this scan at one of its {@link #positions}. */
    ScanFile at(int position) {
        monitor.routine("Position " + position + ", at " + positions().get(position) + " mm:");
        return with(flags.with(Field.POSITION, position), monitor);
    }

    /** Tells whether it stands for several positions, since its options choose none. */
    boolean hasSlices() {
        return positions().size() > 1 && !measurement.given().has(Field.POSITION);
    }

    /** Returns the setup that the file, the options and any plan give. {@link ScanReconstructor#setup} adds what is found in the data. */
    public Setup setup() {
        return calibration.replay().map(Replay::setup).orElse(measurement.setup());
    }

    /** Returns the stage's positions in mm, if the file gives them. Frames are those of the options' position, or else of the first. */
    public List<Double> positions() {
        return measurement.positions();
    }

    /** Returns a digest of its first pulse, by which a plan knows it again. */
    public String digest() {
        return measurement.digest();
    }

    /** Returns the number of frames. */
    public int frames() {
        return measurement.frameCount();
    }

    /** Returns the number of wavelengths in each frame. */
    public int wavelengths() {
        return measurement.wavelengthCount();
    }

    /** Returns the frames' times in seconds and the wavelengths in nm, as far as the file gives them. */
    public List<StackAxis> axes() {
        return measurement.stackAxes();
    }

    /** Returns what the file holds that could change the image and is not applied. */
    public List<String> notApplied() {
        return measurement.metadata().notApplied();
    }

    /** Returns one frame as {@code [time, sensor axes]} of the setup, with offsets and the pulse's energy taken out. */
    public FloatArray traces(int frame, int wavelength) {
        check(frame, wavelength);
        try (ScanReconstructor plain = reconstructor(Choice.auto())) {
            return plain.use(pipeline -> pipeline.traces().values(frame, wavelength));
        }
    }

    /** Searches for the sound speed with a choice's forward model. To use the result, open the scan with it, or with {@code auto}. */
    public Focus focus(Choice choice) {
        try (ScanReconstructor searching = reconstructor(choice)) {
            return new Focus(searching.use(Pipeline::focus));
        }
    }

    /** Draws the curve of {@link #focus} as a PNG. */
    public void plotFocus(Choice choice, Path png) throws IOException {
        checkOutput(png);
        Figures figures = patina.using(plugins -> plugins.require(Figures.class));
        SortedMap<Double, Double> curve = focus(choice).curve();
        Figures.Series series = new Figures.Series("focus", List.copyOf(curve.keySet()), List.copyOf(curve.values()));
        AtomicFile.write(png, figures.plot("sound speed (m/s)", "focus", Figures.Axes.LINEAR, List.of(series)));
    }

    /** Returns, for each pixel, the share of edge directions whose sound reaches a detector. A solver infers the rest. */
    public FloatArray visibility() {
        return Visibility.of(setup());
    }

    /** Writes the {@link #visibility} in the format of the file's ending. */
    public void writeVisibility(Path output) throws IOException {
        OutputFile target = output(output, Optional.empty());
        Output described = target.describe(Output.Content.IMAGE, setup(), new int[0]);
        target.write(
                Provenance.of("", new Architecture(List.of(), List.of())).addedTo(described),
                sink -> sink.add(visibility()));
    }

    /** Prepares to reconstruct with some components. Keep it for many frames, since it holds precomputed tables. */
    public ScanReconstructor reconstructor(Choice choice) {
        return new ScanReconstructor(patina, this, choice);
    }

    /** Closes the file. */
    @Override
    public synchronized void close() {
        if (ownsFile) {
            file.close();
        }
    }

    void check(int frame, int wavelength) {
        if (frame < 0 || frame >= frames() || wavelength < 0 || wavelength >= wavelengths()) {
            throw new InputException(
                    "There is no frame %d with wavelength %d; the scan has %d frames of %d wavelengths.",
                    frame, wavelength, frames(), wavelengths());
        }
    }

    Measurement measurement() {
        return measurement;
    }

    void checkOutput(Path path) throws IOException {
        OutputFile.check(path, inputs);
    }

    Monitor monitor() {
        return monitor;
    }

    Pipeline pipeline(Plugins plugins, Choice choice) {
        return new Pipeline(plugins, measurement, calibration, choice.selection(), monitor);
    }

    OutputFile output(Path path, Optional<Path> weights) throws IOException {
        List<String> kept = Stream.concat(inputs.stream(), weights.stream().map(Path::toString))
                .toList();
        return new OutputFile(path, kept, patina.using(plugins -> plugins));
    }
}
