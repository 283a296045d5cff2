package patina.benchmarks;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.embed.Model;
import patina.embed.Patina;
import patina.embed.Reconstructor;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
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
import patina.options.SensorKind;
import patina.pipeline.PreparedSolver;
import patina.services.Noise;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Monitor;
import patina.spi.RingSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TrainableSolver;
import patina.storage.Sinks;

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
            case "image", "refocus", "file" ->
                embedded(task, setup, Choice.auto().solver(words.get(1)), onHeap);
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

    /** Goes through the public API: one image, one at a new sound speed, or a file of frames into a file of images. */
    private static Runnable embedded(String task, Setup setup, Choice choice, FloatArray data) throws IOException {
        Patina patina = Patina.open(Installation.own().home());
        if (task.equals("image")) {
            Reconstructor reconstructor = patina.reconstructor(setup, choice);
            return () -> reconstructor.image(data.values());
        } else if (task.equals("refocus")) {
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
        Path scan = Files.createTempFile("patina-", ".npy");
        Path images = Files.createTempFile("patina-", ".npy");
        Stream.of(scan, images).forEach(file -> file.toFile().deleteOnExit());
        String header = "\u0093NUMPY\1\0v\0{'descr': '<f4', 'fortran_order': False, 'shape': ("
                + data.toString().replace(" x", ",") + ")}";
        Files.write(scan, String.format("%-127s\n", header).getBytes(StandardCharsets.ISO_8859_1));
        Files.write(scan, Sinks.bytes(data), StandardOpenOption.APPEND);
        RingSensor ring = (RingSensor) setup.sensor();
        ScanOptions options = ScanOptions.none()
                .with(Field.SENSOR, SensorKind.RING)
                .with(Field.RADIUS, ring.radius())
                .with(Field.ARC, ring.span())
                .with(Field.DT, setup.time().dt())
                .with(Field.TIME_ZERO, setup.time().timeZero())
                .with(Field.WAVES, setup.waves())
                .with(Field.SIZE, Arrays.stream(setup.grid().shape()).boxed().toList())
                .with(Field.PIXEL, setup.grid().pixel());
        return () -> {
            try (ScanFile file = patina.scan(scan.toString(), options, Monitor.NONE);
                    ScanReconstructor reconstructor = file.reconstructor(choice)) {
                reconstructor.write(images);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }
}
