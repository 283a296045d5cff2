package patina.cli;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;
import patina.storage.Architecture;
import patina.storage.Parameters;
import patina.storage.Weights;

/** Trains a solver, or resumes its training. */
final class TrainCommand {
    static final List<Flag> PLAN_FLAGS = List.of(
            Flag.PRESET,
            Flag.STEPS,
            Flag.RATE,
            Flag.OPTIMISER,
            Flag.SNR_RANGE,
            Flag.SPEED_ERROR,
            Flag.VALIDATE_EVERY,
            Flag.SEED);
    static final Command COMMAND = new Command(
            "train",
            "DATASET --solver NAME -o RUN_DIR",
            "Train a solver on a data set",
            1,
            1,
            Flag.of(
                    List.of(
                            List.of(Flag.OUTPUT),
                            Flag.COMPONENTS.stream()
                                    .filter(flag -> flag != Flag.WEIGHTS)
                                    .toList(),
                            PLAN_FLAGS),
                    Flag.INIT,
                    Flag.RESUME),
            TrainCommand::run);

    private static final Gson GSON = new Gson();

    /** The note in a weights file that tells its data set from others. */
    private static final String DATA_PRINT = "dataset_fingerprint";

    private TrainCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Path folder = arguments.path(Flag.OUTPUT);
        String solver = arguments.text(Flag.SOLVER).orElseThrow(() -> Arguments.missing(Flag.SOLVER));
        Dataset dataset = session.plugins()
                .require(DatasetFiles.class)
                .read(Path.of(arguments.operands().get(0)), Set.of(Dataset.Split.TRAINING, Dataset.Split.VALIDATION));
        double best = train(arguments, session, dataset, arguments.selection().with(Role.SOLVER, solver), folder);
        session.print(
                String.format(Locale.ROOT, "%s: %.2f dB on the validation set", folder.resolve(Trainer.BEST), best));
    }

    /** Trains into a folder, and returns the best validation PSNR. */
    static double train(Arguments arguments, Session session, Dataset dataset, Selection selection, Path folder)
            throws IOException {
        Recipe recipe = recipe(selection.name(Role.SOLVER).orElse(Selection.AUTO), arguments, session);
        Optional<Weights> checkpoint = checkpoint(arguments, folder);
        Optional<Weights> init =
                arguments.text(Flag.INIT).filter(file -> checkpoint.isEmpty()).map(file -> Weights.read(Path.of(file)));

        Optional<Trainer.Plan> resumed =
                checkpoint.map(weights -> GSON.fromJson(weights.notes().get(Trainer.PLAN), Trainer.Plan.class));
        Trainer.Plan preset = new Trainer.Plan(
                recipe.steps(),
                recipe.rate(),
                recipe.objective(),
                recipe.optimiser(),
                0,
                dataset.snr(),
                dataset.snr(),
                0,
                250);
        Trainer.Plan plan = withFlags(resumed.orElse(preset), arguments);
        Selection chosen = checkpoint.isPresent() ? selection : selection.withHints(recipe.settings());
        try (Run run = new Run(
                session.plugins(),
                dataset.setup(),
                chosen,
                checkpoint.map(Weights::architecture).orElse(Run.UNTRAINED),
                session::note)) {
            TrainableSolver solver = (TrainableSolver) run.solver();
            run.checkSettings();
            Architecture architecture = run.architecture(solver.derivedSettings());
            session.detail(architecture.toString());
            String commands = Stream.concat(
                            init.stream().flatMap(weights -> weights.notes()
                                    .getOrDefault(Weights.COMMAND, "")
                                    .lines()),
                            Stream.of(dataset.command(), arguments.commandLine()))
                    .distinct()
                    .collect(Collectors.joining("\n"));
            Weights header = checkpoint.orElse(new Weights(
                    architecture,
                    dataset.setup(),
                    Map.of(
                            Weights.COMMAND,
                            commands,
                            Trainer.PLAN,
                            GSON.toJson(plan),
                            DATA_PRINT,
                            fingerprint(dataset)),
                    Map.of()));
            if (!header.architecture().equals(architecture)
                    || !resumed.orElse(plan).equals(plan)
                    || !fingerprint(dataset).equals(header.notes().get(DATA_PRINT))) {
                throw new InputException(
                        "The run in %s began with another data set or other flags. Repeat its command with --resume:%n%s",
                        folder, header.notes().get(Weights.COMMAND));
            }
            checkpoint.ifPresent(weights -> Parameters.load(solver.parameters(), weights.tensors(), folder.toString()));
            init.ifPresent(weights -> Parameters.initialise(
                    solver.parameters(),
                    weights.tensors(),
                    arguments.path(Flag.INIT).toString()));
            return TrainingView.watch(new Trainer.Job(solver, run.manager(), dataset, plan, header, folder), session);
        }
    }

    /** Returns the preset's recipe for a solver, which must be trainable. */
    static Recipe recipe(String solver, Arguments arguments, Session session) {
        if (!(session.plugins().named(Role.SOLVER, solver) instanceof TrainableSolverProvider provider)) {
            throw new InputException(
                    "The solver '%s' has nothing to train. Choose a learned one, such as exact-unrolled.", solver);
        }
        return arguments.word(Flag.PRESET).orElse("cpu").equals("paper") ? Recipe.paper() : provider.cpuRecipe();
    }

    private static Optional<Weights> checkpoint(Arguments arguments, Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException("%s is a file. Give a folder for the run.", folder);
        }
        Optional<Path> last = Optional.of(folder.resolve(Trainer.LAST)).filter(Files::exists);
        if (!arguments.has(Flag.RESUME) && (last.isPresent() || Files.exists(folder.resolve(Trainer.BEST)))) {
            throw new InputException(
                    "%s holds a run already. Add --resume to go on with it, or choose another folder.", folder);
        }
        return last.map(Weights::read);
    }

    private static Trainer.Plan withFlags(Trainer.Plan plan, Arguments arguments) {
        double[] snr = arguments.pair(Flag.SNR_RANGE).orElse(new double[] {plan.snrLow(), plan.snrHigh()});
        double rate = arguments
                .text(Flag.RATE)
                .map(Option.number(Flag.RATE.toString(), 0, 1e-12, 10, "")::parse)
                .orElse(plan.rate());
        double speedError = arguments
                .text(Flag.SPEED_ERROR)
                .map(Option.number(Flag.SPEED_ERROR.toString(), 0, 0, 0.2, "")::parse)
                .orElse(plan.speedError());
        return new Trainer.Plan(
                arguments.integer(Flag.STEPS, 1).orElse(plan.steps()),
                rate,
                plan.objective(),
                arguments
                        .word(Flag.OPTIMISER)
                        .map(word -> Recipe.Optimiser.valueOf(word.toUpperCase(Locale.ROOT)))
                        .orElse(plan.optimiser()),
                arguments.integer(Flag.SEED, 0).map(Long::valueOf).orElse(plan.seed()),
                snr[0],
                snr[1],
                speedError,
                arguments.integer(Flag.VALIDATE_EVERY, 1).orElse(plan.validateEvery()));
    }

    private static String fingerprint(Dataset dataset) {
        return Integer.toHexString(dataset.training().stream()
                .map(pair -> Arrays.hashCode(pair.data().values()))
                .toList()
                .hashCode());
    }
}
