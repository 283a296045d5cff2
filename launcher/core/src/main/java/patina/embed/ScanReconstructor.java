package patina.embed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.engine.Pictures;
import patina.engine.TravelTimes;
import patina.host.Role;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.pipeline.Found;
import patina.pipeline.Pipeline;
import patina.pipeline.PlanJson;
import patina.saved.Architecture;
import patina.scan.Measurement;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.scan.Settled;
import patina.scan.SetupPart;
import patina.services.Figures;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.AtomicFile;

/**
 * Reconstructs the frames of one {@link ScanFile}, all with the same setup, solver and weights. Whatever is automatic is
 * decided at its first use, on a frame that has signal. Calls from several threads take turns.
 */
public final class ScanReconstructor implements AutoCloseable {
    private final Patina patina;
    private final ScanFile scan;
    private final Measurement measurement;
    private final Choice choice;
    private final Held<Pipeline> pipeline;

    /**
     * What {@link #write} wrote.
     *
     * @param shape the sizes of the array's axes
     * @param solver the name of the solver
     * @param settings the components and the values of their options
     * @param judged how many frames' residuals were taken: all, unless a solver that fits nothing ran on a long stack
     * @param meanResidual the mean of those relative residuals
     * @param worstResidual the largest of them
     */
    public record Written(
            List<Integer> shape,
            String solver,
            List<Setting> settings,
            int judged,
            double meanResidual,
            double worstResidual) {}

    ScanReconstructor(Patina patina, ScanFile scan, Choice choice) {
        this.patina = patina;
        this.scan = scan;
        this.choice = choice;
        measurement = scan.measurement();
        pipeline = new Held<>(patina, choice, scan, Pipeline::close);
    }

    /** Returns the setup, with all that was found in the data. */
    public Setup setup() {
        return use(own -> own.calibrated().setup());
    }

    /** Returns what each calibrator said, in the order in which they ran. */
    public List<Finding> findings() {
        return use(
                own -> own.calibrated().findings().stream().map(Found::finding).toList());
    }

    /** Returns every choice that its images depend on, for each of the scan's positions. */
    public Plan plan() {
        return atEachPosition(Pipeline::plan);
    }

    /** Returns that plan as far as calibration takes it, which leaves the solver open unless the choice names it. */
    public Plan calibration() {
        return atEachPosition(Pipeline::calibrated);
    }

    private Plan atEachPosition(Function<Pipeline, patina.pipeline.Plan> planning) {
        if (!scan.hasSlices()) {
            return new Plan(List.of(use(planning)));
        }
        List<patina.pipeline.Plan> plans = new ArrayList<>();
        for (int position = 0; position < scan.positions().size(); position++) {
            try (ScanFile one = scan.at(position);
                    ScanReconstructor reconstructor = one.reconstructor(choice)) {
                plans.add(reconstructor.use(planning));
            }
        }
        return new Plan(plans);
    }

    /** Returns options under which the scan has this {@link #setup} without any search, for any solver. */
    public ScanOptions settledOptions() {
        return measurement.optionsFor(setup());
    }

    /**
     * Writes the {@link #settledOptions} as a setup file with its tables beside it. A second one, whose name ends in {@code .scanner.toml},
     * leaves out the subject's sound speeds and outline.
     */
    public void saveSetup(Path file) throws IOException {
        String name = file.getFileName().toString();
        ScanOptions settled = settledOptions();
        List<SetupPart> unsaid = Settled.unsaid(measurement.setup(), setup());
        if (!unsaid.isEmpty()) {
            scan.monitor()
                    .note("Warning: " + name + " cannot hold what was found of the "
                            + unsaid.stream().map(SetupPart::key).collect(Collectors.joining(" and the "))
                            + ". 'patina plan' keeps that too.");
        }
        boolean firstOnly = scan.hasSlices()
                && SetupPart.changed(measurement.setup(), setup()).stream().anyMatch(SetupPart::isOfSubject);
        if (firstOnly) {
            scan.monitor()
                    .note(
                            "Warning: " + name
                                    + " is for the first position alone, whose sound speeds it holds. 'patina plan' keeps those of all.");
        }
        Map<String, String> files = new LinkedHashMap<>();
        // Both setup files come before their tables, whose digests they have. A crash in between then leaves a mix that
        // is refused.
        files.put(
                name.replaceFirst("\\.toml$", "") + ".scanner.toml",
                Objects.requireNonNull(
                        Settled.ofScanner(settled).toSetupFiles(name).get(name)));
        files.putAll((firstOnly ? settled.with(Field.POSITION, 0) : settled).toSetupFiles(name));
        for (String each : files.keySet()) {
            scan.checkOutput(file.resolveSibling(each));
        }
        for (Map.Entry<String, String> each : files.entrySet()) {
            AtomicFile.write(file.resolveSibling(each.getKey()), each.getValue().getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Draws the setup's sound speeds as a PNG, with the outline as a line of the highest colour. */
    public void plotSpeeds(Path png) throws IOException {
        scan.checkOutput(png);
        Setup setup = setup();
        Medium medium = setup.medium();
        FloatArray slowness = TravelTimes.slowness(setup);
        double high = medium.fastest() + 0.15 * (medium.fastest() - medium.slowest()) + 1;
        Optional<FloatArray> away =
                medium.outline().filter(mask -> mask.rank() == 2).map(Pictures::distances);
        FloatArray speeds = FloatArray.generate(
                i -> away.filter(distances -> distances.values()[i] == 1).isPresent()
                        ? high
                        : medium.soundSpeed() / slowness.values()[i],
                slowness.shape());
        Figures figures = patina.using(plugins -> plugins.require(Figures.class));
        AtomicFile.write(
                png,
                figures.images(
                        setup, List.of(new Figures.Panel("sound speed (m/s)", speeds)), medium.slowest() - 1, high));
    }

    /** Returns the number of frames that its stages leave. */
    public int frames() {
        return use(own -> own.images().frames());
    }

    /** Returns those frames' times in seconds and the wavelengths in nm, as far as the file gives them. */
    public List<StackAxis> axes() {
        return use(own -> measurement.stackAxes(own.images()));
    }

    /** Returns why its images must not be unmixed, such as that they show no amplitudes. */
    public Optional<String> objectionToUnmixing() {
        Provenance provenance = use(own -> own.provenance(""));
        return patina.using(provenance::objectionToUnmixing);
    }

    /** Returns the warning that goes with whatever is unmixed from its images. */
    public Optional<String> warningAboutUnmixing() {
        Provenance provenance = use(own -> own.provenance(""));
        Setup setup = setup();
        return patina.using(plugins -> provenance.caveatAboutUnmixing(plugins, setup));
    }

    /** Reconstructs one frame. The scan's monitor is told of each iterate, and may end the work by throwing. */
    public Reconstruction reconstruct(int frame, int wavelength) {
        scan.check(frame, wavelength);
        return use(own -> new Reconstruction(patina, own.image(frame, wavelength, true), own.provenance("")));
    }

    /** Returns one frame's image without its residual, which costs {@code direct} more than the image does. */
    public FloatArray image(int frame, int wavelength) {
        scan.check(frame, wavelength);
        return use(own -> own.image(frame, wavelength, false).values());
    }

    /** Returns one frame's problem as {@code tv} fits it, for methods that are written outside Patina. The caller closes it. */
    public WhitenedProblem problem(int frame, int wavelength) {
        scan.check(frame, wavelength);
        FloatArray traces = use(own -> own.traces().values(frame, wavelength));
        if (traces.isMissing()) {
            throw new InputException("Frame %d is missing at wavelength %d. Choose another.", frame, wavelength);
        }
        return new WhitenedProblem(patina, setup(), choice, traces);
    }

    /** Reconstructs every frame into a file, whose ending picks its format. It is replaced only once all is done. */
    public Written write(Path file) throws IOException {
        return write(file, "");
    }

    /** Does the same, and records the command that asked for it. */
    public Written write(Path file, String command) throws IOException {
        OutputFile target = scan.output(file, choice.weightsFile());
        target.describe(Output.Content.IMAGE, measurement.setup(), measurement.stack(scan.frames()));
        PictureOptions.check(measurement.options(), measurement.setup(), file, scan.monitor());
        if (scan.hasSlices()) {
            if (measurement.setup().grid().dimensions() == 3) {
                throw new InputException("Volumes at several positions make no one file. Choose one with --position.");
            }
            return Slices.write(scan, choice, target, command);
        }
        List<Written> written = new ArrayList<>();
        stream(target, command, (output, provenance, plan, frames) -> {
            DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();
            target.write(
                    provenance.addedTo(output, () -> Optional.of(PlanJson.write(List.of(plan)))),
                    sink -> residuals.combine(frames.into(sink::add)));
            written.add(written(output, provenance, residuals));
        });
        return written.get(0);
    }

    /** Makes every image, and returns the residuals that were taken. */
    interface Source {
        DoubleSummaryStatistics into(Pipeline.Sink sink) throws IOException;
    }

    /** Learns what the images are, and then draws them. */
    interface Receiver {
        void receive(Output output, Provenance provenance, patina.pipeline.Plan plan, Source frames) throws IOException;
    }

    void stream(OutputFile target, String command, Receiver receiver) throws IOException {
        try {
            use(own -> {
                List<String> notes = own.startStream();
                Provenance provenance = own.provenance(command);
                Series images = own.images();
                Output output = target.describe(
                                Output.Content.IMAGE, own.calibrated().setup(), measurement.stack(images.frames()))
                        .withAxes(measurement.stackAxes(images));
                try {
                    receiver.receive(
                            PictureOptions.addedTo(output, measurement.options()),
                            provenance.withWarnings(Stream.concat(provenance.warnings().stream(), notes.stream())
                                    .toList()),
                            own.plan(),
                            own::stream);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return output;
            });
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    static Written written(Output output, Provenance provenance, DoubleSummaryStatistics residuals) {
        Architecture used = provenance.architecture();
        return new Written(
                Arrays.stream(output.shape()).boxed().toList(),
                used.component(Role.SOLVER.key()).orElseThrow(),
                Stream.concat(used.components().stream(), used.settings().stream())
                        .toList(),
                (int) residuals.getCount(),
                residuals.getAverage(),
                residuals.getMax());
    }

    <T> T use(Function<Pipeline, T> work) {
        return pipeline.use(plugins -> scan.pipeline(plugins, choice), work);
    }

    /** Frees its native memory. */
    @Override
    public void close() {
        pipeline.close();
    }
}
