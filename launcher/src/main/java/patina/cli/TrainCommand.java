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
import patina.saved.Architecture;
import patina.saved.Parameters;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Recipe;
import patina.spi.TrainableSolver;

/** Trains a solver, or resumes its training. */
final class TrainCommand {
    static final Command COMMAND = new Command(
            "train",
            "DATASET --solver NAME -o RUN_DIR",
            "Train a solver on a data set",
            1,
            1,
            Flag.of(List.of(List.of(Flag.OUTPUT), Flag.UNTRAINED, PlanFlags.FLAGS), Flag.INIT, Flag.RESUME),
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
        Recipe recipe = PlanFlags.recipe(selection.name(Role.SOLVER).orElse(Selection.AUTO), arguments, session);
        Optional<Weights> checkpoint = checkpoint(arguments, folder);
        Optional<Weights> init =
                arguments.text(Flag.INIT).filter(file -> checkpoint.isEmpty()).map(file -> Weights.read(Path.of(file)));

        Optional<Trainer.Plan> resumed =
                checkpoint.map(weights -> GSON.fromJson(weights.notes().get(Trainer.PLAN), Trainer.Plan.class));
        Trainer.Plan plan = PlanFlags.over(resumed.orElse(PlanFlags.preset(recipe, dataset)), arguments);
        Selection chosen = checkpoint.isPresent() ? selection : selection.withHints(recipe.settings());
        try (Run run = new Run(session.plugins(), dataset.setup(), chosen, checkpoint, session::note)) {
            TrainableSolver solver = (TrainableSolver) run.solver();
            run.checkSettings();
            Architecture architecture = run.architecture();
            session.detail(architecture.toString());
            Map<String, String> notes = Map.of(
                    Weights.COMMAND,
                    commands(init, dataset, arguments),
                    Trainer.PLAN,
                    GSON.toJson(plan),
                    DATA_PRINT,
                    fingerprint(dataset));
            Weights header = checkpoint.orElse(new Weights(architecture, dataset.setup(), notes, Map.of()));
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

    /** Returns every command that leads to these weights, one to a line. */
    private static String commands(Optional<Weights> init, Dataset dataset, Arguments arguments) {
        Stream<String> earlier = init.stream()
                .flatMap(weights ->
                        weights.notes().getOrDefault(Weights.COMMAND, "").lines());
        return Stream.concat(earlier, Stream.of(dataset.command(), arguments.commandLine()))
                .distinct()
                .collect(Collectors.joining("\n"));
    }

    private static String fingerprint(Dataset dataset) {
        return Integer.toHexString(dataset.training().stream()
                .map(pair -> Arrays.hashCode(pair.data().values()))
                .toList()
                .hashCode());
    }
}
