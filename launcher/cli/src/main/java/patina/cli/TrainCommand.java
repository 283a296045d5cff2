package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import patina.embed.Choice;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.experiments.Training;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setup;

/** Trains a solver, or resumes its training. */
final class TrainCommand {
    /** The flags that describe problems which are drawn without a data set. */
    private static final List<Flag> DRAWN =
            Flag.of(List.of(List.of(Flag.RETINA, Flag.LIKE, Flag.SENSORS, Flag.PATCH_SIZE), Flag.GEOMETRY));

    static final Command COMMAND = new Command(
            "train",
            "[DATASET] --solver NAME -o RUN_DIR",
            "Train a solver on a data set, or on problems that are drawn on the fly",
            0,
            1,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT), Flag.UNTRAINED, PlanFlags.FLAGS, List.of(Flag.INIT, Flag.RESUME), DRAWN)),
            TrainCommand::run);

    private static final int PATCH_SIZE = 64;
    private static final int PATCH_SIZE_OF_A_VOLUME = 32;

    private TrainCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        String solver = arguments.text(Flag.SOLVER).orElseThrow(() -> Arguments.missing(Flag.SOLVER));
        Training training = PlanFlags.training(arguments, arguments.choice(solver));
        double best;
        if (arguments.operands().isEmpty()) {

            Optional<Setup> lab = scanner(arguments, session);
            if (lab.isPresent() && arguments.has(Flag.SENSORS)) {
                throw new InputException("--sensors draws scanners, but the other flags describe one. Drop either.");
            }
            Training.Sensors sensors = Training.Sensors.valueOf(arguments
                    .word(Flag.SENSORS)
                    .orElse("any")
                    .toUpperCase(Locale.ROOT)
                    .replace('-', '_'));
            boolean volume = sensors == Training.Sensors.PLANES
                    || lab.filter(setup -> setup.grid().dimensions() == 3).isPresent();
            int side = arguments
                    .text(Flag.PATCH_SIZE)
                    .map(Option.integer(Flag.PATCH_SIZE.toString(), PATCH_SIZE, 16, 1024, "")::parse)
                    .orElse(volume ? PATCH_SIZE_OF_A_VOLUME : PATCH_SIZE);
            best = training.onDrawnProblems(
                    session.bench(),
                    lab,
                    sensors,
                    side,
                    arguments.text(Flag.RETINA).map(Path::of));
        } else {
            DRAWN.stream().filter(arguments::has).findFirst().ifPresent(flag -> {
                throw new InputException(
                        "A data set has its own setup and phantoms, so %s has no use. Drop one of them.", flag);
            });
            best = training.on(session.bench(), Path.of(arguments.operands().get(0)));
        }
        session.print(String.format(
                Locale.ROOT,
                "%s: %.2f dB on the validation set",
                training.folder().resolve(Trainer.BEST),
                best));
    }

    /** Returns the one scanner to train for, if the flags describe any. */
    private static Optional<Setup> scanner(Arguments arguments, Session session) throws IOException {
        if (arguments.has(Flag.LIKE)) {
            try (ScanFile scan = session.patina()
                            .scan(arguments.text(Flag.LIKE).orElseThrow(), arguments.options(), session.monitor());
                    ScanReconstructor reconstructor = scan.reconstructor(Choice.auto())) {
                return Optional.of(reconstructor.setup());
            }
        }
        return Flag.GEOMETRY.stream().anyMatch(arguments::has)
                ? Optional.of(Training.scanner(session.bench(), arguments.options()))
                : Optional.empty();
    }
}
