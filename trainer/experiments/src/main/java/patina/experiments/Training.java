package patina.experiments;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.engine.FitWindow;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.saved.Architecture;
import patina.saved.Parameters;
import patina.saved.SetupJson;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Recipe;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;
import patina.storage.AtomicFile;

/**
 * One run of training, begun or resumed.
 *
 * @param folder where its files go
 * @param choice the solver and its parts
 * @param preset the recipe
 * @param init the file of weights to start from, or {@link #SHIPPED}
 * @param resume whether to go on from the folder's checkpoint
 * @param seed the seed of new networks
 * @param changes what the user changes in the preset's plan, or in the checkpoint's
 */
public record Training(
        Path folder,
        Choice choice,
        Preset preset,
        Optional<String> init,
        boolean resume,
        int seed,
        UnaryOperator<Trainer.Plan> changes) {
    /** Stands for the solver's shipped weights as the start. */
    public static final String SHIPPED = "shipped";

    /** The steps and the rate that adapt weights for any setup to one. */
    private static final int ADAPTING_STEPS = 1500;

    private static final double ADAPTING_RATE = 4e-4;

    private static final Gson GSON = new Gson();
    private static final int VALIDATE_EVERY = 250;

    /** The note in a weights file that tells its data from other data. */
    private static final String DATA_PRINT = "dataset_fingerprint";

    /** The range of SNRs in dB of problems that are drawn on the fly. */
    private static final double LOWEST_SNR = 8;

    private static final double HIGHEST_SNR = 38;

    /** One problem in so many is half as large again, so that the network meets more than one size. */
    private static final int LARGE_EVERY = 6;

    /** The two recipes. */
    public enum Preset {
        PAPER,
        CPU;

        /** Returns the recipe for a solver, which must be trainable. */
        Recipe recipe(Plugins plugins, String solver) {
            TrainableSolverProvider provider = trainable(plugins, solver);
            return this == PAPER ? Recipe.paper() : provider.cpuRecipe();
        }
    }

    /** The scanners that are drawn, where there is no lab's. */
    public enum Sensors {
        ANY,
        ONE_SIDED,
        SURROUNDING,
        PLANES
    }

    /** What is trained on. */
    private record Source(Setup setup, String fingerprint, List<String> commands, double snrLow, double snrHigh) {}

    @FunctionalInterface
    private interface Body {
        double train(TrainableSolver solver, Run run, Trainer.Plan plan, Weights header) throws IOException;
    }

    /** Trains on a data set, and returns the best validation PSNR. */
    public double on(Workbench bench, Path file) throws IOException {
        Plugins plugins = bench.plugins();
        Dataset dataset = plugins.require(DatasetFiles.class)
                .read(file, Set.of(Dataset.Split.TRAINING, Dataset.Split.VALIDATION));
        String fingerprint = Integer.toHexString(dataset.training().stream()
                .map(pair -> Arrays.hashCode(pair.data().values()))
                .toList()
                .hashCode());
        Source source =
                new Source(dataset.setup(), fingerprint, List.of(dataset.command()), dataset.snr(), dataset.snr());
        return run(source, bench, (solver, run, plan, header) -> {
            Problems problems = plugins.require(Trainer.class).problems(dataset, plan, solver, run.manager());
            return TrainingView.watch(
                    new Trainer.Job(solver, run.manager(), problems, plan, header, folder), plugins, bench.monitor());
        });
    }

    /**
     * Trains on problems that are drawn on the fly, and returns the best validation PSNR.
     *
     * @param lab the scanner, whose image is cut into patches; without one, each problem has a scanner of its own
     * @param sensors the kind of those scanners
     * @param side the side of a problem's image in pixels
     */
    public double onDrawnProblems(
            Workbench bench, Optional<Setup> lab, Sensors sensors, int side, Optional<Path> retinas)
            throws IOException {
        Plugins plugins = bench.plugins();
        if (!trainable(plugins, solverName()).servesAnySetup()) {
            throw new InputException(
                    "The solver '%s' trains on a data set. Make one with 'patina dataset', and name it.", solverName());
        }
        if (lab.filter(setup -> (setup.grid().dimensions() != 2 && !FitWindow.isPlane(setup))
                        || !setup.medium().isIdeal())
                .isPresent()) {
            throw new InputException(
                    "Problems are drawn for 2D images and for planes, in a uniform medium. For this setup, train on a data set.");
        }
        Function<SplittableRandom, Setup> scanners = random -> lab.map(setup -> Scanners.patchOf(setup, random, side))
                .orElseGet(() -> Scanners.of(sensors, random, random.nextInt(LARGE_EVERY) == 0 ? side * 3 / 2 : side));
        String drawnFrom =
                lab.map(SetupJson::write).orElse(sensors.name().toLowerCase(Locale.ROOT)) + side + retinas.isPresent();
        Source source = new Source(
                scanners.apply(new SplittableRandom(0)),
                Integer.toHexString(drawnFrom.hashCode()),
                List.of(),
                LOWEST_SNR,
                HIGHEST_SNR);
        return run(source, bench, (solver, run, plan, header) -> {
            if (plan.speedError() > 0) {
                throw new InputException("Drawn problems have model errors of their own; drop --speed-error.");
            }
            try (DrawnProblems problems = new DrawnProblems(
                    plugins, Workbench.selection(choice), Optional.of(header), plan, scanners, retinas)) {
                return TrainingView.watch(
                        new Trainer.Job(solver, run.manager(), problems, plan, header, folder),
                        plugins,
                        bench.monitor());
            }
        });
    }

    /** Returns the setup that some options describe, with the paper's values where they are silent. */
    public static Setup scanner(Workbench bench, ScanOptions options) {
        return bench.phantomSetup(options);
    }

    private double run(Source source, Workbench bench, Body body) throws IOException {
        Plugins plugins = bench.plugins();
        TrainableSolverProvider provider = trainable(plugins, solverName());
        Optional<Weights> checkpoint = checkpoint(bench.monitor());
        Optional<Weights> start =
                init.filter(name -> checkpoint.isEmpty()).map(name -> start(name, provider, source.setup));
        Recipe recipe = preset.recipe(plugins, solverName());
        if (start.isPresent() && provider.servesAnySetup()) {
            recipe = recipe.withSteps(ADAPTING_STEPS).withRate(ADAPTING_RATE);
        }
        Selection selection = Workbench.selection(choice).withSeed(seed);
        Optional<Trainer.Plan> resumed =
                checkpoint.map(weights -> GSON.fromJson(weights.notes().get(Trainer.PLAN), Trainer.Plan.class));
        Trainer.Plan plan = changes.apply(resumed.orElse(new Trainer.Plan(
                recipe.steps(),
                recipe.rate(),
                recipe.objective(),
                recipe.optimiser(),
                0,
                source.snrLow,
                source.snrHigh,
                0,
                VALIDATE_EVERY)));
        Selection chosen = checkpoint.isPresent()
                ? selection
                : selection
                        .withHints(recipe.settings())
                        .withHints(start.map(weights -> inherited(weights.architecture(), provider))
                                .orElse(List.of()));
        try (Run run = new Run(plugins, source.setup, chosen, checkpoint, bench::note)) {
            TrainableSolver solver = (TrainableSolver) run.solver();
            run.checkSettings();
            Map<String, String> notes = Map.of(
                    Weights.COMMAND,
                    commands(start, source, bench.command()),
                    Trainer.PLAN,
                    GSON.toJson(plan),
                    DATA_PRINT,
                    source.fingerprint);
            Weights header = checkpoint.orElse(new Weights(run.architecture(), source.setup, notes, Map.of()));
            if (!run.follows(header.architecture())
                    || !resumed.orElse(plan).equals(plan)
                    || !source.fingerprint.equals(header.notes().get(DATA_PRINT))) {
                throw new InputException(
                        "The run in %s began with another data set or other flags. Repeat its command with --resume:%n%s",
                        folder, header.notes().get(Weights.COMMAND));
            }
            if (checkpoint.isPresent()) {
                Parameters.load(solver.parameters(), header.tensors(), folder.toString());
            } else {
                start.ifPresent(
                        weights -> Parameters.initialise(solver.parameters(), weights.tensors(), init.orElseThrow()));
            }
            return body.train(solver, run, plan, header);
        }
    }

    private String solverName() {
        return Workbench.selection(choice).name(Role.SOLVER).orElse(Selection.AUTO);
    }

    private static TrainableSolverProvider trainable(Plugins plugins, String solver) {
        if (plugins.named(Role.SOLVER, solver) instanceof TrainableSolverProvider provider) {
            return provider;
        }
        throw new InputException(
                "The solver '%s' has nothing to train. Choose a learned one, such as exact-unrolled.", solver);
    }

    private static Weights start(String name, TrainableSolverProvider provider, Setup setup) {
        if (Files.exists(Path.of(name)) || !List.of(SHIPPED, provider.name()).contains(name)) {
            return Weights.read(Path.of(name));
        }
        List<Weights> shipped =
                provider.shippedWeights().stream().map(Weights::read).toList();
        return shipped.stream()
                .filter(weights ->
                        weights.setup().grid().dimensions() == setup.grid().dimensions())
                .min(Comparator.comparing(weights -> !provider.servesAnySetup()
                        && !weights.setup()
                                .sensor()
                                .kind()
                                .equals(setup.sensor().kind())))
                .orElseThrow(() -> new InputException(
                        "The solver '%s' ships no weights%s. Give --init a file.",
                        provider.name(),
                        shipped.isEmpty() ? "" : " for " + setup.grid().dimensions() + "D"));
    }

    /** Weights to start from keep the form of their primal network, and those for any setup all their options. */
    private static List<Setting> inherited(Architecture trained, TrainableSolverProvider provider) {
        boolean all = provider.servesAnySetup()
                && trained.component(Role.SOLVER.key()).equals(Optional.of(provider.name()));
        // Weights that predate these two options have the paper's network.
        return Stream.concat(
                        Stream.of(new Setting("primal.scales", "3"), new Setting("primal.leak", "0.0")),
                        trained.settings().stream()
                                .filter(setting -> all || setting.key().matches("primal\\.(scales|leak)")))
                .toList();
    }

    private Optional<Weights> checkpoint(Monitor monitor) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException("%s is a file. Give a folder for the run.", folder);
        }
        Optional<Path> last = Optional.of(folder.resolve(Trainer.LAST)).filter(Files::exists);
        if (!resume && (last.isPresent() || Files.exists(folder.resolve(Trainer.BEST)))) {
            throw new InputException(
                    "%s holds a run already. Add --resume to go on with it, or choose another folder.", folder);
        }
        if (resume && last.isEmpty()) {
            monitor.note(folder + " holds no checkpoint, so training starts at step 0.");
        }
        AtomicFile.check(folder.resolve(Trainer.LAST));
        return last.map(Weights::read);
    }

    /** Returns every command that leads to these weights, one to a line. */
    private static String commands(Optional<Weights> start, Source source, String command) {
        Stream<String> earlier = start.stream()
                .flatMap(weights ->
                        weights.notes().getOrDefault(Weights.COMMAND, "").lines());
        return Stream.of(earlier, source.commands.stream(), Stream.of(command))
                .flatMap(lines -> lines)
                .distinct()
                .collect(Collectors.joining("\n"));
    }
}
