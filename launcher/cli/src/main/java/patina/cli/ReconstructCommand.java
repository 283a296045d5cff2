package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import patina.embed.Plan;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.InputException;

/** Turns a file of data into a file of images. */
final class ReconstructCommand {
    static final List<Flag> DATA_FLAGS =
            Flag.of(List.of(Flag.GEOMETRY, Flag.CONDITIONING), Flag.FRAMES, Flag.POSITION, Flag.WAVELENGTHS);

    static final Command COMMAND = new Command(
            "reconstruct",
            "DATA[:NAME] -o IMAGE",
            "Reconstruct each frame of a file",
            1,
            1,
            Flag.of(
                    List.of(List.of(Flag.OUTPUT), Flag.COMPONENTS, Flag.STAGES, DATA_FLAGS),
                    Flag.PLAN,
                    Flag.FOCUS_PLOT,
                    Flag.SAVE_SETUP,
                    Flag.SPEED_PLOT,
                    Flag.VISIBILITY),
            ReconstructCommand::run);

    static final Command PLAN = new Command(
            "plan",
            "DATA[:NAME] -o PLAN",
            "Calibrate a scan and choose its solver, and store that for --plan",
            1,
            1,
            Flag.of(List.of(List.of(Flag.OUTPUT), Flag.COMPONENTS, Flag.STAGES, DATA_FLAGS), Flag.PLAN),
            ReconstructCommand::plan);

    private ReconstructCommand() {}

    private static void plan(Arguments arguments, Session session) throws IOException {
        Path file = arguments.path(Flag.OUTPUT);
        session.patina().checkOutput(file, arguments.inputs());
        try (ScanFile scan = arguments.scan(session.patina(), session.monitor());
                ScanReconstructor reconstructor = scan.reconstructor(arguments.choice(Arguments.AUTO))) {
            Plan plan = reconstructor.plan();
            plan.write(file);
            session.print(file + ": a plan for " + String.join(" and ", plan.solvers())
                    + (plan.setups().size() > 1 ? " at " + plan.setups().size() + " positions" : ""));
        }
    }

    private static void run(Arguments arguments, Session session) throws IOException {
        Path file = arguments.path(Flag.OUTPUT);
        ScanOptions options = arguments.options();
        if (arguments.has(Flag.FOCUS_PLOT) && !options.isAuto(Field.SOUND_SPEED)) {
            throw new InputException("--focus-plot shows the search for a speed. Add --sound-speed auto.");
        }

        for (Flag output : List.of(Flag.OUTPUT, Flag.FOCUS_PLOT, Flag.SAVE_SETUP, Flag.SPEED_PLOT, Flag.VISIBILITY)) {
            if (arguments.has(output)) {
                session.patina().checkOutput(arguments.path(output), arguments.inputs());
            }
        }
        try (ScanFile scan = arguments.scan(session.patina(), session.monitor());
                ScanReconstructor reconstructor = scan.reconstructor(arguments.choice(Arguments.AUTO))) {
            if (arguments.has(Flag.VISIBILITY)) {
                scan.writeVisibility(arguments.path(Flag.VISIBILITY));
            }
            if (arguments.has(Flag.FOCUS_PLOT)) {
                scan.plotFocus(arguments.choice(Arguments.AUTO), arguments.path(Flag.FOCUS_PLOT));
            }
            ScanReconstructor.Written written = reconstructor.write(file, arguments.commandLine());
            if (arguments.has(Flag.SAVE_SETUP)) {
                reconstructor.saveSetup(arguments.path(Flag.SAVE_SETUP));
            }
            if (arguments.has(Flag.SPEED_PLOT)) {
                reconstructor.plotSpeeds(arguments.path(Flag.SPEED_PLOT));
            }
            session.monitor().detail(written.settings().toString());
            session.print(String.format(
                    Locale.ROOT,
                    "%s: %s by %s, relative residual %.3f%s",
                    file,
                    InfoCommand.describe(written.shape()),
                    written.solver(),
                    written.meanResidual(),
                    written.judged() > 1
                            ? String.format(
                                    Locale.ROOT,
                                    " (worst %s %.3f)",
                                    written.judged() < scan.frames() * scan.wavelengths()
                                            ? "of " + written.judged() + " frames"
                                            : "frame",
                                    written.worstResidual())
                            : ""));
        }
    }
}
