package patina.benchmarks;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.stream.Stream;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.host.Pipeline;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TimeAxis;
import patina.spi.TrainableSolver;

/** Turns a case's words into work on random data, which costs what real data does. */
final class Cases {
    private static final double PIXEL = 106e-6;

    private Cases() {}

    static Runnable build(Plugins plugins, List<String> words) {
        String task = words.get(0);
        Setup setup = setup(words.get(2));
        int frames = Integer.parseInt(words.get(3));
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
            case "inverse" -> () -> run.invert(onHeap);
            case "untrained" ->
                () -> run.solver().reconstruct(input, Solver.Listener.NONE).close();
            case "training" -> trainingStep((TrainableSolver) run.solver(), input);
            case "shipped" -> {
                Pipeline pipeline = Pipeline.open(plugins, setup, selection, warning -> {});
                yield () -> pipeline.reconstruct(onHeap, Solver.Listener.NONE);
            }
            default -> throw new IllegalArgumentException("There is no task " + task);
        };
    }

    private static Runnable trainingStep(TrainableSolver solver, NDArray data) {
        NDList gradients = Tape.zeroGradients(solver.parameters());
        return () -> solver.addGradients(data, images -> images.square().mean(), gradients);
    }

    /** Reads {@code line:RxC} (the paper's), {@code layered:RxC} (maps, 100 steps) or {@code ring:NxN} (360 detectors at 257). */
    private static Setup setup(String text) {
        int[] size = Stream.of(text.replaceFirst(".*:", "").split("x"))
                .mapToInt(Integer::parseInt)
                .toArray();
        Grid grid = Grid.of(PIXEL, size);
        Setup.Builder line = Setup.builder(
                grid, PlanarSensor.line(size[1], PIXEL), TimeAxis.of(2 * size[0], 50e-9), Medium.of(1500));
        if (text.startsWith("ring")) {
            int radius = size[0] / 2;
            return line.sensor(RingSensor.ring(360 * radius / 128, radius * PIXEL))
                    .time(TimeAxis.of(4 * radius + 1, PIXEL / 1500))
                    .build();
        } else if (text.startsWith("layered")) {
            return line.medium(Medium.of(1500)
                            .withSoundSpeed(layers(grid, 1500, 1600))
                            .withDensity(layers(grid, 1000, 1100)))
                    .time(TimeAxis.of(101, 18e-9))
                    .build();
        }
        return line.build();
    }

    private static FloatArray layers(Grid grid, float upper, float lower) {
        int half = FloatArray.count(grid.shape()) / 2;
        return FloatArray.generate(i -> i < half ? upper : lower, grid.shape());
    }
}
