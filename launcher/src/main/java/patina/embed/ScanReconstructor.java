package patina.embed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.engine.Activity;
import patina.engine.FitWindow;
import patina.engine.Parallel;
import patina.engine.Tensors;
import patina.options.Field;
import patina.scan.Formats;
import patina.scan.Frames;
import patina.scan.Measurement;
import patina.scan.OutputFile;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Iterate;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;

/**
 * Reconstructs the frames of one {@link ScanFile}, all with the same setup, solver and weights. Whatever is automatic is
 * decided at its first use, on a frame that has signal. Calls from several threads take turns.
 */
public final class ScanReconstructor implements AutoCloseable {
    /** The residual costs a solver that fits nothing more than its image does. So of a long stack, one batch in so many frames is judged. */
    private static final int JUDGED_EVERY = 512;

    /** A stack of so many frames is judged whole all the same. */
    private static final int SHORT_STACK = 64;

    /** An operator gets a progress bar once one call has taken this long. */
    private static final Duration SLOW = Duration.ofMillis(300);

    private final Patina patina;
    private final ScanFile scan;
    private final Measurement measurement;
    private final Monitor monitor;
    private final Choice choice;
    private final boolean envelope;
    private @Nullable Reconstructor reconstructor;
    private @Nullable Ready ready;

    /** The frame that the solver was chosen on, and its image. */
    private record Ready(int index, Reconstruction result) {}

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

    ScanReconstructor(Patina patina, ScanFile scan, Choice chosen) {
        this.patina = patina;
        this.scan = scan;
        measurement = scan.measurement();
        monitor = scan.monitor();
        envelope = measurement.options().get(Field.ENVELOPE).orElse(false);
        choice = chosen.with(
                chosen.selection().withHints(envelope ? List.of(new Setting("negatives", "keep")) : List.of()));
    }

    /** Returns the setup, with all that was found in the data. */
    public Setup setup() {
        synchronized (scan) {
            return reconstructor != null ? reconstructor.setup() : scan.calibrated(choice);
        }
    }

    /** Reconstructs one frame. The scan's monitor is told of each iterate, and may end the work by throwing. */
    public Reconstruction reconstruct(int frame, int wavelength) {
        int index = scan.index(frame, wavelength);
        synchronized (scan) {
            boolean first = ready == null;
            Ready solver = ready(index);
            return finished(first && solver.index == index ? solver.result : alone(index, 1));
        }
    }

    /** Returns one frame's image without its residual, which costs {@code direct} more than the image does. */
    public FloatArray image(int frame, int wavelength) {
        int index = scan.index(frame, wavelength);
        synchronized (scan) {
            Reconstruction result = choice.selection().namesSolver() || ready != null
                    ? finished(alone(index, 0))
                    : reconstruct(frame, wavelength);
            return FloatArray.of(result.image(), result.shape());
        }
    }

    /** Reconstructs every frame into a file, whose ending picks its format. It is replaced only once all is done. */
    public Written write(Path file) throws IOException {
        return write(file, "");
    }

    /** Does the same, and records the command that asked for it. */
    public Written write(Path file, String command) throws IOException {
        OutputFile target = scan.output(file, choice.weightsFile());
        target.describe(Output.Content.IMAGE, measurement.setup(), measurement.stack());
        Optional<Double> decibels = measurement.options().get(Field.DYNAMIC_RANGE);
        if (decibels.isPresent() && !Formats.endsIn(file, List.of("png"))) {
            monitor.note("--dynamic-range is for pictures; " + file.getFileName() + " keeps linear values.");
        }
        synchronized (scan) {
            Ready solver = ready(0);
            Reconstruction.Maker maker = solver.result.maker();
            Output output = target.describe(
                            Output.Content.IMAGE, reconstructor().setup(), measurement.stack())
                    .withAxes(measurement.stackAxes());
            DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();
            target.write(
                    OutputFile.recorded(
                            decibels.map(output::withDynamicRange).orElse(output),
                            command,
                            maker.architecture(),
                            maker.weights(),
                            Stream.concat(scan.warnings().stream(), solver.result.notes().stream())
                                    .toList()),
                    sink -> stream(solver, sink, residuals));
            return new Written(
                    Arrays.stream(output.shape()).boxed().toList(),
                    solver.result.solver(),
                    solver.result.settings(),
                    (int) residuals.getCount(),
                    residuals.getAverage(),
                    residuals.getMax());
        }
    }

    /** Frees its native memory. */
    @Override
    public void close() {
        synchronized (scan) {
            if (reconstructor != null) {
                reconstructor.close();
            }
        }
    }

    private void stream(Ready solver, FrameSink sink, DoubleSummaryStatistics residuals) throws IOException {
        Frames frames = measurement.frames();
        monitor.progress("Reconstructing", 0, frames.size());
        Reconstruction.Maker maker = solver.result.maker();
        frames.forEachBatch(maker.batchSize(), (first, batch) -> {
            FloatArray[] traces = new FloatArray[batch.size()];
            choice.run(() -> {
                Parallel.forEach(
                        traces.length,
                        i -> traces[i] =
                                first + i == solver.index ? null : measurement.correct(first + i, batch.get(i)));
                return traces;
            });
            List<FloatArray> unsolved = Stream.of(traces)
                    .filter(each -> each != null && !each.isMissing())
                    .toList();
            boolean judged = maker.fits() || frames.size() <= SHORT_STACK || first % JUDGED_EVERY < batch.size();
            Iterator<Reconstruction> solved = solve(reconstructor(), unsolved, judged ? unsolved.size() : 0)
                    .iterator();
            for (int i = 0; i < traces.length; i++) {
                Reconstruction result =
                        traces[i] == null ? solver.result : traces[i].isMissing() ? missing(first + i) : solved.next();
                if (traces[i] != null && maker.fits() && result.residual() > 1 && solver.result.residual() <= 1) {
                    result = missing(first + i, "its fit is worse than no image");
                }
                sink.add(FloatArray.of(finished(result).image(), result.shape()));
                if (!Double.isNaN(result.residual())) {
                    residuals.accept(result.residual());
                }
            }
            monitor.progress("Reconstructing", first + (long) batch.size(), frames.size());
        });
    }

    private Reconstruction alone(int index, int judged) {
        FloatArray traces = measurement.traces(index);
        return traces.isMissing()
                ? missing(index)
                : solve(reconstructor(), List.of(traces), judged).get(0);
    }

    private Reconstruction missing(int index) {
        return missing(index, measurement.whyMissing(index).orElseThrow());
    }

    private Reconstruction missing(int index, String reason) {
        String warning = "Warning: " + measurement.name(index) + " is missing (NaN), since " + reason + ".";
        monitor.note(warning);
        return new Reconstruction(
                FloatArray.missing(measurement.setup().grid().shape()),
                Double.NaN,
                ready(index).result.maker(),
                List.of(warning));
    }

    private Ready ready(int wanted) {
        if (ready == null) {
            int index = choice.selection().namesSolver()
                            && measurement.whyMissing(wanted).isEmpty()
                    ? wanted
                    : measurement.frameWithSignal();
            measurement.whyMissing(index).ifPresent(reason -> {
                throw new InputException(
                        "There is no frame to start on: %s is missing, since %s. Choose others with --frames.",
                        measurement.name(index), reason);
            });
            ready = new Ready(
                    index,
                    solve(reconstructor(), List.of(measurement.traces(index)), 1)
                            .get(0));
        }
        return ready;
    }

    private Reconstructor reconstructor() {
        if (reconstructor == null) {
            Setup setup = scan.calibrated(choice);
            describe(setup);
            reconstructor = patina.reconstructor(setup, choice, measurement.isSpectral(), monitor::note);
        }
        return reconstructor;
    }

    private void describe(Setup setup) {
        monitor.note(setup.toString());
        if (setup.courant() < FitWindow.OVERSAMPLED && !measurement.options().has(Field.PIXEL)) {
            monitor.note(String.format(
                    Locale.ROOT,
                    "The record holds finer detail than these pixels; try --pixel %.1e.",
                    3 * setup.courant() * setup.grid().pixel()));
        }
    }

    /** The first slow call of an operator shows its progress, which for {@code direct} is that of the image. */
    private List<Reconstruction> solve(Reconstructor solver, List<FloatArray> frames, int judged) {
        long start = System.nanoTime();
        AtomicBoolean showing = new AtomicBoolean();
        AtomicBoolean shown = new AtomicBoolean(ready != null);
        DoubleConsumer show = fraction -> {
            if (!shown.get()
                    && (showing.get()
                            || (fraction > 0 && fraction < 1 && System.nanoTime() - start > SLOW.toNanos()))) {
                showing.set(true);
                shown.set(fraction == 1);
                monitor.progress("Projecting", Math.round(100 * fraction), 100);
            }
        };
        return frames.isEmpty() ? List.of() : Activity.follow(show, () -> solver.solve(frames, judged, this::report));
    }

    private void report(Iterate iterate) {
        monitor.iterate(iterate.number(), iterate.limit(), () -> Tensors.toArray(iterate.image()));
    }

    /** The result is the caller's to change, so the one that is kept is copied. */
    private Reconstruction finished(Reconstruction result) {
        return envelope
                ? result.enveloped()
                : new Reconstruction(
                        FloatArray.of(result.image().clone(), result.shape()),
                        result.residual(),
                        result.maker(),
                        result.notes());
    }
}
