package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.host.Role;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Phantoms;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;

/** The paper's experiments. Each prints a table, and writes it with its plots to a folder. */
final class ExperimentCommand {
    private static final List<String> PAPER_SOLVERS = List.of("unet", "lpd", "mc-pd", "pd-deq", "pd-hybrid");

    private static final List<Experiment> EXPERIMENTS = List.of(
            new Experiment(
                    "table",
                    true,
                    Flag.of(List.of(Flag.COMPONENTS), Flag.OUTPUT, Flag.LIMIT, Flag.SNR),
                    ExperimentCommand::table),
            new Experiment(
                    "large",
                    false,
                    Flag.of(
                            List.of(Flag.COMPONENTS),
                            Flag.OUTPUT,
                            Flag.LIMIT,
                            Flag.SNR,
                            Flag.RETINA,
                            Flag.SIZE,
                            Flag.SEED),
                    ExperimentCommand::large),
            new Experiment(
                    "scaling",
                    false,
                    Flag.of(List.of(Flag.UNTRAINED), Flag.OUTPUT, Flag.PRESET, Flag.SCALES),
                    Scaling::sweep),
            new Experiment("step", false, Flag.of(List.of(Flag.UNTRAINED), Flag.PRESET, Flag.SIZE), Scaling::step),
            new Experiment(
                    "convergence", true, Flag.of(List.of(Flag.COMPONENTS), Flag.OUTPUT, Flag.SNR), Convergence::run),
            new Experiment(
                    "ablation",
                    true,
                    Flag.of(List.of(Flag.UNTRAINED, PlanFlags.FLAGS), Flag.OUTPUT, Flag.LIMIT, Flag.SNR, Flag.RESUME),
                    ExperimentCommand::ablation));

    static final Command COMMAND = new Command(
            "experiment",
            "table|convergence|ablation DATASET -o DIR, or large|scaling -o DIR, or step",
            "Rerun one of the paper's experiments",
            1,
            2,
            EXPERIMENTS.stream()
                    .flatMap(experiment -> experiment.flags().stream())
                    .distinct()
                    .sorted()
                    .toList(),
            ExperimentCommand::run);

    private record Experiment(String name, boolean takesDataset, List<Flag> flags, Command.Action action) {}

    private ExperimentCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        String name = arguments.operands().get(0);
        Experiment experiment = EXPERIMENTS.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "There is no experiment '%s'. Choose from %s.",
                        name, EXPERIMENTS.stream().map(Experiment::name).collect(Collectors.joining(", "))));
        if (experiment.takesDataset() != (arguments.operands().size() == 2)) {
            throw new InputException(
                    "The experiment '%s' takes %s data set. Usage: patina experiment %s",
                    name, experiment.takesDataset() ? "a" : "no", COMMAND.usage());
        }
        for (Flag flag : COMMAND.flags()) {
            if (arguments.has(flag) && !experiment.flags().contains(flag)) {
                throw new InputException(
                        "The experiment '%s' has no use for %s. It takes %s.", name, flag, experiment.flags());
            }
        }
        experiment.action().run(arguments.withDefault(Flag.OUTPUT, "patina-" + name), session);
    }

    static String dataset(Arguments arguments) {
        return arguments.operands().get(1);
    }

    /** The paper's Table I. */
    private static void table(Arguments arguments, Session session) throws IOException {
        Comparison.of(Benchmark.read(dataset(arguments), arguments, session), PAPER_SOLVERS, arguments, session)
                .publish(arguments, session);
    }

    /** Scores the weights on images larger than those that they were trained on. */
    private static void large(Arguments arguments, Session session) throws IOException {
        Setup setup = SetupFlags.forPhantoms(arguments.withDefault(Flag.SIZE, "160x512"), session);
        Phantoms maker = session.plugins().require(Phantoms.class);
        int count = arguments.integer(Flag.LIMIT, 1).orElse(8);
        int seed = arguments.integer(Flag.SEED, 0).orElse(0);
        List<FloatArray> images = arguments.has(Flag.RETINA)
                ? maker.retinal(arguments.path(Flag.RETINA), Dataset.Split.TEST, setup.grid(), count, seed)
                : IntStream.range(0, count)
                        .mapToObj(i -> maker.vessels(setup.grid(), (long) seed + i))
                        .toList();
        if (images.isEmpty()) {
            throw new InputException(
                    "The retinas hold no patch of %s with enough vessels. Take a smaller --size.", setup.grid());
        }
        Comparison.of(
                        Benchmark.simulate("larger images", images, setup, arguments, session),
                        PAPER_SOLVERS,
                        arguments,
                        session)
                .publish(arguments, session);
    }

    /** Trains one scheme with and without the correction network, alike in all else, and scores both. */
    private static void ablation(Arguments arguments, Session session) throws IOException {
        Dataset dataset = session.plugins()
                .require(DatasetFiles.class)
                .read(Path.of(dataset(arguments)), Set.of(Dataset.Split.TRAINING, Dataset.Split.VALIDATION));
        Benchmark benchmark = Benchmark.read(dataset(arguments), arguments, session);
        Selection solver = arguments
                .selection()
                .with(Role.SOLVER, arguments.text(Flag.SOLVER).orElse("pd-deq"));
        List<Score> scores = new ArrayList<>();
        for (String label : List.of("with-correction", "without-correction")) {
            Path folder = arguments.path(Flag.OUTPUT).resolve(label);
            Selection variant =
                    solver.withSettings(List.of(new Setting("correction", Boolean.toString(scores.isEmpty()))));
            TrainCommand.train(arguments, session, dataset, variant, folder);
            scores.add(Score.measure(label, benchmark, variant.withWeights(folder.resolve(Trainer.BEST)), session));
        }
        new Comparison(benchmark, scores).publish(arguments, session);
    }
}
