package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import me.tongfei.progressbar.ProgressBar;
import patina.host.AutoSolver;
import patina.host.Pipeline;
import patina.host.Role;
import patina.host.Selection;
import patina.host.Started;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.storage.AtomicFile;

/** Turns a file of data into a file of images. */
final class ReconstructCommand {
    static final List<Flag> DATA_FLAGS =
            Flag.of(List.of(Flag.GEOMETRY, Flag.CONDITIONING), Flag.FRAMES, Flag.WAVELENGTHS);

    static final Command COMMAND = new Command(
            "reconstruct",
            "DATA[:NAME] -o IMAGE",
            "Reconstruct each frame of a file",
            1,
            1,
            Flag.of(List.of(List.of(Flag.OUTPUT), Flag.COMPONENTS, DATA_FLAGS), Flag.FOCUS_PLOT),
            ReconstructCommand::run);

    private final Measurement measurement;
    private final Arguments arguments;
    private final Conditioner conditioner;
    private final Session session;
    private final DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();

    private ReconstructCommand(Measurement measurement, Conditioner conditioner, Session session) {
        this.measurement = measurement;
        this.arguments = measurement.arguments;
        this.conditioner = conditioner;
        this.session = session;
    }

    private static void run(Arguments flags, Session session) throws IOException {
        Path file = flags.path(Flag.OUTPUT);
        DataWriter writer = Outputs.writerFor(file, flags, session.plugins());
        try (InputFile input = new InputFile(flags.operands().get(0), session.plugins())) {
            Measurement measurement = new Measurement(input, flags, session);
            Setup given = measurement.setupFlags.forData(measurement.frames.frameShape());
            FloatArray first = measurement.frames.first();
            try (Conditioner conditioner = new Conditioner(measurement.arguments, given, first, session::note)) {
                ReconstructCommand command = new ReconstructCommand(measurement, conditioner, session);
                command.reconstruct(command.refine(given, first), first, file, writer);
            }
        }
    }

    private void reconstruct(Setup setup, FloatArray first, Path file, DataWriter writer) throws IOException {
        describe(setup);
        Selection selection = arguments
                .selection()
                .with(Role.SOLVER, arguments.component(Flag.SOLVER))
                .withHints(arguments.has(Flag.ENVELOPE) ? List.of(new Setting("negatives", "keep")) : List.of());
        try (Started started = AutoSolver.start(
                session.plugins(), setup, selection, conditioner.apply(first), Solver.Listener.NONE, session::note)) {
            Pipeline pipeline = started.pipeline();
            session.detail(pipeline.architecture().toString());
            Output output = Output.of(file.getFileName().toString(), Output.Content.IMAGE, setup)
                    .withStack(measurement.stack())
                    .withProvenance(
                            Outputs.provenance(arguments, setup, pipeline.architecture(), pipeline.weightsSource()));
            Outputs.write(file, writer, output, sink -> stream(started, sink));
            session.print(String.format(
                    Locale.ROOT,
                    "%s: %s by %s, relative residual %.3f%s",
                    file,
                    FloatArray.describe(output.shape()),
                    pipeline.solverName(),
                    residuals.getAverage(),
                    residuals.getCount() > 1
                            ? String.format(Locale.ROOT, " (worst frame %.3f)", residuals.getMax())
                            : ""));
        }
    }

    private void describe(Setup setup) {
        session.note(setup.toString());
        if (setup.courant() < 0.25 && !arguments.has(Flag.PIXEL)) {
            session.note(String.format(
                    Locale.ROOT,
                    "The record holds finer detail than these pixels; try --pixel %.1e.",
                    3 * setup.courant() * setup.grid().pixel()));
        }
    }

    /** Fills in what the user left to be found in the data. */
    private Setup refine(Setup given, FloatArray first) throws IOException {
        Setup setup = given;
        if (arguments.is(Flag.DEAD_CHANNELS, "auto")) {
            setup = setup.toBuilder()
                    .deadChannels(conditioner.deadChannels(first))
                    .build();
            session.note("Dead channels: " + (setup.deadChannels().isEmpty() ? "none" : setup.deadChannels()));
        }
        if (!arguments.is(Flag.SOUND_SPEED, "auto")) {
            if (arguments.has(Flag.FOCUS_PLOT)) {
                throw new InputException("--focus-plot shows the search for a speed. Add --sound-speed auto.");
            }
            return setup;
        }
        Autofocus focus = new Autofocus(setup, conditioner.apply(first), arguments.selection(), session);
        if (arguments.has(Flag.FOCUS_PLOT)) {
            Outputs.protect(arguments.path(Flag.FOCUS_PLOT), arguments);
            AtomicFile.write(
                    arguments.path(Flag.FOCUS_PLOT),
                    focus.plot(session.plugins().require(Figures.class)));
        }
        return Autofocus.at(setup, focus.best());
    }

    private void stream(Started started, FrameSink sink) throws IOException {
        try (ProgressBar bar = session.progress("Reconstructing", 1, measurement.frames.size())) {
            add(started.first(), sink);
            measurement.frames.forEachBatch(1, started.pipeline().batchSize(), batch -> {
                FloatArray stack =
                        FloatArray.stack(batch.stream().map(conditioner::apply).toList());
                add(started.pipeline().reconstruct(stack, Solver.Listener.NONE), sink);
                bar.stepBy(batch.size());
            });
        }
    }

    private void add(Pipeline.Outcome outcome, FrameSink sink) throws IOException {
        for (int i = 0; i < outcome.residuals().size(); i++) {
            FloatArray image = outcome.images().frame(i);
            sink.add(arguments.has(Flag.ENVELOPE) ? ImageFilters.envelope(image) : image);
            residuals.accept(outcome.residuals().get(i));
        }
    }
}
