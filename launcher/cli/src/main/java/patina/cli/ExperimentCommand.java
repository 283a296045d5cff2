package patina.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import patina.experiments.Benchmark;
import patina.experiments.Comparison;
import patina.experiments.Convergence;
import patina.experiments.Experiments;
import patina.experiments.Scaling;
import patina.experiments.SensorBenchmark;
import patina.experiments.Training;
import patina.experiments.Workbench;
import patina.spi.InputException;
import patina.spi.Option;

/** The paper's experiments, and Patina's own on many sensors. Each prints a table, and writes it with its plots to a folder. */
final class ExperimentCommand {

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
                    ExperimentCommand::scaling),
            new Experiment(
                    "step", false, Flag.of(List.of(Flag.UNTRAINED), Flag.PRESET, Flag.SIZE), ExperimentCommand::step),
            new Experiment(
                    "convergence",
                    true,
                    Flag.of(List.of(Flag.COMPONENTS), Flag.OUTPUT, Flag.SNR),
                    ExperimentCommand::convergence),
            new Experiment(
                    "ablation",
                    true,
                    Flag.of(List.of(Flag.UNTRAINED, PlanFlags.FLAGS), Flag.OUTPUT, Flag.LIMIT, Flag.SNR, Flag.RESUME),
                    ExperimentCommand::ablation),
            new Experiment(
                    "sensors",
                    false,
                    List.of(Flag.OUTPUT, Flag.SOLVER, Flag.WEIGHTS, Flag.SET, Flag.LIMIT, Flag.RETINA, Flag.SEED),
                    ExperimentCommand::sensors));

    static final Command COMMAND = new Command(
            "experiment",
            "table|convergence|ablation DATASET -o DIR, or large|scaling|sensors -o DIR, or step",
            "Rerun one of the paper's experiments, or the comparison on many sensors",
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
        Arguments placed = arguments.withDefault(Flag.OUTPUT, "patina-" + name);
        if (experiment.flags().contains(Flag.OUTPUT)) {
            session.bench().checkReportFolder(placed.path(Flag.OUTPUT));
        }
        experiment.action().run(placed, session);
    }

    private static Benchmark benchmark(Arguments arguments, Workbench bench) throws IOException {
        return Benchmark.read(bench, arguments.operands().get(1), arguments.options(), arguments.part());
    }

    /** The paper's Table I. */
    private static void table(Arguments arguments, Session session) throws IOException {
        ScoringCommands.compare(arguments, session, Comparison.PAPER_SOLVERS, bench -> benchmark(arguments, bench));
    }

    private static void large(Arguments arguments, Session session) throws IOException {
        ScoringCommands.compare(
                arguments,
                session,
                Comparison.PAPER_SOLVERS,
                bench -> Experiments.large(
                        bench,
                        arguments.options(),
                        arguments.text(Flag.RETINA).map(Path::of),
                        arguments.part(),
                        arguments.seed()));
    }

    private static void convergence(Arguments arguments, Session session) throws IOException {
        Workbench bench = session.bench();
        session.print(Convergence.run(
                        bench, benchmark(arguments, bench), arguments.choice("pd-deq"), arguments.path(Flag.OUTPUT))
                .aligned());
    }

    private static void ablation(Arguments arguments, Session session) throws IOException {
        Workbench bench = session.bench();
        Training training = PlanFlags.training(arguments, arguments.choice("pd-deq"));
        ScoringCommands.publish(
                Experiments.ablation(
                        bench, Path.of(arguments.operands().get(1)), benchmark(arguments, bench), training),
                arguments,
                session);
    }

    private static void sensors(Arguments arguments, Session session) throws IOException {
        session.print(SensorBenchmark.run(
                        session.bench(),
                        arguments.choice("universal"),
                        arguments.text(Flag.RETINA).map(Path::of),
                        arguments.integer(Flag.LIMIT, 1),
                        arguments.seed(),
                        arguments.path(Flag.OUTPUT))
                .aligned());
    }

    private static void step(Arguments arguments, Session session) throws IOException {
        session.print(Scaling.step(
                        session.bench(), arguments.options(), arguments.choice("mc-pd"), PlanFlags.preset(arguments))
                .csv()
                .strip());
    }

    private static void scaling(Arguments arguments, Session session) throws IOException {
        List<String> step = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Xms48m",
                "-XX:MaxRAMPercentage=60",
                "-cp",
                session.home().resolve("lib") + File.separator + "*",
                Main.class.getName(),
                "experiment",
                "step",
                "--quiet"));
        Flag.of(List.of(Flag.UNTRAINED), Flag.PRESET, Flag.THREADS, Flag.PLUGINS).stream()
                .filter(flag -> flag != Flag.SOLVER)
                .forEach(flag -> arguments.all(flag).forEach(value -> step.addAll(List.of(flag.toString(), value))));
        Arguments filled = arguments
                .withDefault(Flag.SOLVER, "unet,mc-pd,pd-deq,pd-hybrid")
                .withDefault(Flag.SCALES, "1,2,4,8");
        List<Integer> scales = filled.names(Flag.SCALES).stream()
                .map(Option.integer(Flag.SCALES.toString(), 1, 1, 32, "")::parse)
                .toList();
        session.print(
                Scaling.sweep(session.bench(), filled.names(Flag.SOLVER), scales, step, arguments.path(Flag.OUTPUT))
                        .aligned());
    }
}
