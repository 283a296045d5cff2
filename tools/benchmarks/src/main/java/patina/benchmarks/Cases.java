package patina.benchmarks;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import patina.embed.Choice;
import patina.embed.Model;
import patina.embed.Patina;
import patina.embed.Reconstructor;
import patina.embed.WhitenedProblem;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.host.Installation;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.pipeline.PreparedSolver;
import patina.services.Noise;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TrainableSolver;

/** Turns a case's words into work on random data, which costs what real data does unless a solver stops by itself. */
final class Cases {

    private Cases() {}

    static Runnable build(Plugins plugins, List<String> words) throws IOException {
        String task = words.get(0);
        if (task.equals("pair")) {
            return pair(words.get(1));
        }
        Setup setup = Geometries.of(words.get(2));
        int frames = Integer.parseInt(words.get(3));
        if (task.equals("operators")) {
            return operators(setup, Choice.auto().forward(words.get(1)), frames);
        }
        Role<?> role = task.equals("forward") ? Role.FORWARD : task.equals("inverse") ? Role.INVERSE : Role.SOLVER;
        Selection selection = Selection.NONE
                .with(role, words.get(1))
                .withSettings(words.stream().skip(4).map(Setting::parse).toList());
        Run run = new Run(plugins, setup, selection, warning -> {});
        NDArray input = Tensors.random(
                run.manager(),
                1,
                Tensors.batch(frames, task.equals("forward") ? setup.grid().shape() : setup.dataShape()));
        FloatArray onHeap = Tensors.toArray(input);
        return switch (task) {
            case "forward" -> () -> run.forward().apply(input).close();
            case "inverse" -> () -> run.inverse().apply(input).close();
            case "untrained" ->
                () -> run.solver().reconstruct(input, Solver.Listener.NONE).close();
            case "training" -> trainingStep((TrainableSolver) run.solver(), input);
            case "shipped", "phantom" -> {
                FloatArray data = task.equals("shipped") ? onHeap : phantoms(plugins, setup, frames);
                PreparedSolver prepared = PreparedSolver.open(plugins, setup, selection, warning -> {});
                yield () -> prepared.reconstruct(data, Solver.Listener.NONE);
            }
            case "image", "refocus" -> embedded(task, setup, Choice.auto().solver(words.get(1)), onHeap);
            default -> throw new IllegalArgumentException("There is no task " + task);
        };
    }

    /** Applies a scan's whitened model and its adjoint to one image of 256 x 256, through the public API. */
    private static Runnable pair(String scan) throws IOException {
        ScanOptions options =
                ScanOptions.none().with(Field.SIZE, List.of(256, 256)).with(Field.PIXEL, 1e-4);
        WhitenedProblem problem = Patina.open(Installation.own().home())
                .scan(scan, options, Monitor.NONE)
                .reconstructor(Choice.auto().solver("tv"))
                .problem(0, 0);
        FloatArray image = problem.adjoint(problem.data());
        return () -> problem.adjoint(problem.forward(image));
    }

    /** Applies what ten iterations of MC-PD and their gradients take of a model, through the public API. */
    private static Runnable operators(Setup setup, Choice choice, int frames) throws IOException {
        Model model = Patina.open(Installation.own().home()).model(setup, choice);
        float[] images = FloatArray.generate(
                        Math::sin, Tensors.batch(frames, setup.grid().shape()))
                .values();
        return () -> {
            for (int iteration = 0; iteration < 10; iteration++) {
                model.adjoint(model.inverseAdjoint(model.inverse(model.forward(images))));
            }
        };
    }

    private static Runnable trainingStep(TrainableSolver solver, NDArray data) {
        NDList gradients = Tape.zeroGradients(solver.parameters());
        return () -> solver.addGradients(data, images -> images.square().mean(), gradients);
    }

    /** Returns the noisy data of vessel trees. */
    private static FloatArray phantoms(Plugins plugins, Setup setup, int frames) {
        try (Run run = new Run(plugins, setup, Selection.NONE.with(Role.PHANTOM, "vessels"), warning -> {})) {
            FloatArray images = FloatArray.stack(IntStream.range(0, frames)
                    .mapToObj(seed -> run.phantoms().draw(seed, 1))
                    .toList());
            return Noise.atSnr(run.simulate(images), 20, new SplittableRandom(1));
        }
    }

    /** Goes through the public API: one image, or one at a new sound speed. */
    private static Runnable embedded(String task, Setup setup, Choice choice, FloatArray data) throws IOException {
        Patina patina = Patina.open(Installation.own().home());
        if (task.equals("image")) {
            Reconstructor reconstructor = patina.reconstructor(setup, choice);
            return () -> reconstructor.image(data.values());
        }
        SplittableRandom random = new SplittableRandom(1);
        return () -> {
            try (Reconstructor fresh = patina.reconstructor(
                    setup.toBuilder()
                            .medium(Medium.of(random.nextDouble(1480, 1520)))
                            .build(),
                    choice)) {
                fresh.image(data.values());
            }
        };
    }
}
