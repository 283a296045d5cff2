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

    private ReconstructCommand() {}

    private static void run(Arguments flags, Session session) throws IOException {
        Path file = flags.path(Flag.OUTPUT);
        DataWriter writer = Outputs.writerFor(file, flags, session.plugins());
        try (InputFile input = new InputFile(flags.operands().get(0), session.plugins())) {
            Measurement measurement = new Measurement(input, flags, session);
            Arguments arguments = measurement.arguments;
            Setup given = measurement.setupFlags.forData(measurement.frames.frameShape());
            FloatArray first = measurement.frames.first();
            Selection selection = arguments
                    .selection()
                    .with(Role.SOLVER, arguments.text(Flag.SOLVER).orElse(Selection.AUTO))
                    .withHints(arguments.has(Flag.ENVELOPE) ? List.of(new Setting("negatives", "keep")) : List.of());
            try (Conditioner conditioner = new Conditioner(arguments, given, first, session::note)) {
                Setup setup = refine(given, first, conditioner, arguments, session);
                session.note(setup.toString());
                if (setup.courant() < 0.25 && !arguments.has(Flag.PIXEL)) {
                    session.note(String.format(
                            Locale.ROOT,
                            "The record holds finer detail than these pixels; try --pixel %.1e.",
                            3 * setup.courant() * setup.grid().pixel()));
                }
                try (Pipeline pipeline = AutoSolver.open(
                        session.plugins(),
                        setup,
                        selection,
                        conditioner.apply(first),
                        Solver.Listener.NONE,
                        session::note)) {
                    session.detail(pipeline.architecture().toString());
                    Output output = Output.of(file.getFileName().toString(), Output.Content.IMAGE, setup)
                            .withStack(measurement.stack())
                            .withProvenance(Outputs.provenance(
                                    flags, setup, pipeline.architecture(), pipeline.weightsSource()));
                    DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();
                    Outputs.write(
                            file,
                            writer,
                            output,
                            sink -> stream(measurement, conditioner, pipeline, sink, residuals, session));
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
        }
    }

    /** Fills in what the user left to be found in the data. */
    private static Setup refine(
            Setup given, FloatArray first, Conditioner conditioner, Arguments arguments, Session session)
            throws IOException {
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

    private static void stream(
            Measurement measurement,
            Conditioner conditioner,
            Pipeline pipeline,
            FrameSink sink,
            DoubleSummaryStatistics residuals,
            Session session)
            throws IOException {
        try (ProgressBar bar = session.progress("Reconstructing", 0, measurement.frames.size())) {
            measurement.frames.forEachBatch(pipeline.batchSize(), batch -> {
                Pipeline.Outcome outcome = pipeline.reconstruct(
                        FloatArray.stack(batch.stream().map(conditioner::apply).toList()), Solver.Listener.NONE);
                for (int i = 0; i < batch.size(); i++) {
                    FloatArray image = outcome.images().frame(i);
                    sink.add(measurement.arguments.has(Flag.ENVELOPE) ? ImageFilters.envelope(image) : image);
                    residuals.accept(outcome.residuals().get(i));
                    bar.step();
                }
            });
        }
    }
}
