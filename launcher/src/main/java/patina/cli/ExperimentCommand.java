package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Tensors;
import patina.host.Pipeline;
import patina.host.Role;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Figures;
import patina.services.Phantoms;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;

/** The paper's experiments. Each prints a table, and writes it with its plots to a folder. */
final class ExperimentCommand {
    static final List<String> PAPER_SOLVERS = List.of("unet", "lpd", "mc-pd", "pd-deq", "pd-hybrid");
    static final Command COMMAND = new Command(
            "experiment",
            "table|convergence|ablation DATASET -o DIR, or large|scaling|step -o DIR",
            "Rerun one of the paper's experiments",
            1,
            2,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT, Flag.RETINA, Flag.LIMIT, Flag.SNR, Flag.SCALES, Flag.SIZE, Flag.RESUME),
                    Flag.COMPONENTS,
                    TrainCommand.PLAN_FLAGS)),
            ExperimentCommand::run);

    private static final int CONVERGENCE_ITERATIONS = 100;

    private ExperimentCommand() {}

    private static void run(Arguments flags, Session session) throws IOException {
        String name = flags.operands().get(0);
        Arguments arguments = flags.withDefault(Flag.OUTPUT, "patina-" + name);
        switch (name) {
            case "table" ->
                Comparison.of(Benchmark.read(dataset(arguments), arguments, session), PAPER_SOLVERS, arguments, session)
                        .publish(arguments, session);
            case "large" -> large(arguments.withDefault(Flag.SIZE, "160x512"), session);
            case "scaling" -> Scaling.sweep(arguments, session);
            case "step" -> Scaling.step(arguments, session);
            case "convergence" -> convergence(arguments, session);
            case "ablation" -> ablation(arguments, session);
            default ->
                throw new InputException(
                        "There is no experiment '%s'. Choose from table, large, scaling, step, convergence, ablation.",
                        name);
        }
    }

    private static String dataset(Arguments arguments) {
        if (arguments.operands().size() < 2) {
            throw new InputException(
                    "This experiment needs a data set. Usage: patina experiment %s DATASET -o DIR",
                    arguments.operands().get(0));
        }
        return arguments.operands().get(1);
    }

    /** Scores the weights on images larger than those that they were trained on. */
    private static void large(Arguments arguments, Session session) throws IOException {
        Setup setup = SetupFlags.forPhantoms(arguments, session);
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

    /** Follows the relative change of the primal and the dual variable far beyond the trained iterations. */
    private static void convergence(Arguments arguments, Session session) throws IOException {
        Benchmark benchmark = Benchmark.read(dataset(arguments), arguments, session);
        Selection selection = arguments
                .selection()
                .with(Role.SOLVER, arguments.text(Flag.SOLVER).orElse("pd-deq"))
                .withHints(List.of(
                        new Setting("iterations", Integer.toString(CONVERGENCE_ITERATIONS + 1)),
                        new Setting("tolerance", "0")));
        List<FloatArray> images = new ArrayList<>();
        List<FloatArray> duals = new ArrayList<>();
        try (Pipeline pipeline = new Pipeline(session.plugins(), benchmark.setup(), selection, session::note)) {
            pipeline.reconstruct(
                    FloatArray.stack(List.of(benchmark.pairs().get(0).data())), iterate -> {
                        images.add(Tensors.toArray(iterate.image()));
                        duals.add(Tensors.toArray(iterate.dual()
                                .orElseThrow(() -> new InputException(
                                        "This solver has no dual variable. Choose a primal-dual one."))));
                    });
        }
        List<Double> k = Comparison.iterations(images.size() - 1);
        List<Figures.Series> series = List.of(
                new Figures.Series("primal", k, changes(images)),
                new Figures.Series("dual", k, changes(duals)),
                new Figures.Series("1/k", k, k.stream().map(step -> 1 / step).toList()));
        TextTable table = new TextTable(
                List.of("k", "primal", "dual", "1/k"),
                IntStream.range(0, k.size())
                        .mapToObj(i -> Stream.concat(
                                        Stream.of(Integer.toString(i + 1)),
                                        series.stream()
                                                .map(line -> String.format(
                                                        Locale.ROOT,
                                                        "%.3e",
                                                        line.y().get(i))))
                                .toList())
                        .toList());
        session.print(table.aligned());
        new Report("Patina: convergence")
                .figure(
                        "residuals",
                        "Relative change in each iteration",
                        session.plugins()
                                .require(Figures.class)
                                .plot("iteration k", "relative residual", Figures.Axes.LOG_LOG, series))
                .table("residuals", table)
                .write(arguments.path(Flag.OUTPUT), arguments, session);
    }

    private static List<Double> changes(List<FloatArray> iterates) {
        return IntStream.range(1, iterates.size())
                .mapToObj(k -> {
                    float[] now = iterates.get(k).values();
                    float[] before = iterates.get(k - 1).values();
                    return Math.sqrt(IntStream.range(0, now.length)
                                    .mapToDouble(i -> Math.pow(now[i] - before[i], 2))
                                    .sum()
                            / IntStream.range(0, now.length)
                                    .mapToDouble(i -> Math.pow(now[i], 2))
                                    .sum());
                })
                .toList();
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
