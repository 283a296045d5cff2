package patina.experiments;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TrainableSolver;

/** Time and peak memory against image size. Each measurement has a process of its own, since a peak cannot be reset. */
public final class Scaling {
    private static final List<String> HEADER =
            List.of("solver", "size", "inference (s)", "training step (s)", "training peak (GB)");

    private Scaling() {}

    /** Measures one solver at one size, with untrained networks and random data, which cost what real ones do. */
    public static TextTable step(Workbench bench, ScanOptions options, Choice choice, Training.Preset preset)
            throws IOException {
        Setup setup = bench.phantomSetup(options);
        Selection chosen = Workbench.selection(choice);
        String name = chosen.name(Role.SOLVER).orElseThrow();
        Selection selection = chosen.withHints(
                        preset.recipe(bench.plugins(), name).settings())
                .withHints(List.of(new Setting("tolerance", "0")));
        try (Run run = new Run(bench.plugins(), setup, selection, bench::note)) {
            TrainableSolver solver = (TrainableSolver) run.solver();
            run.checkSettings();
            NDArray data = Tensors.random(run.manager(), 1, Tensors.batch(1, setup.dataShape()));
            NDList gradients = Tape.zeroGradients(solver.parameters());
            double inference =
                    seconds(() -> solver.reconstruct(data, Solver.Listener.NONE).close());
            double training = seconds(
                    () -> solver.addGradients(data, images -> images.square().mean(), gradients));
            List<String> row = List.of(
                    name,
                    FloatArray.describe(setup.grid().shape()),
                    TextTable.number(4, inference),
                    TextTable.number(4, training),
                    TextTable.number(2, peakGigabytes()));
            return new TextTable(HEADER, List.of(row));
        }
    }

    /**
     * Measures solvers at multiples of the paper's size, writes the report and returns its table.
     *
     * @param step the command that prints {@link #step} as CSV, to which the solver's and the size's flags are added
     */
    public static TextTable sweep(
            Workbench bench, List<String> solvers, List<Integer> scales, List<String> step, Path folder)
            throws IOException {
        solvers.forEach(solver -> Training.Preset.CPU.recipe(bench.plugins(), solver));
        List<List<String>> rows = new ArrayList<>();
        for (String solver : solvers) {
            for (int scale : scales) {
                rows.add(inOwnProcess(solver, 80 * scale + " x " + 128 * scale, step, bench));
                bench.note(String.join("  ", rows.get(rows.size() - 1)));
            }
        }
        IntFunction<List<Figures.Series>> column = index -> solvers.stream()
                .map(solver -> new Figures.Series(
                        solver,
                        scales.stream().map(scale -> 80.0 * 128 * scale * scale).toList(),
                        rows.stream()
                                .filter(row -> row.get(0).equals(solver))
                                .map(row -> Double.valueOf(row.get(index)))
                                .toList()))
                .toList();
        Figures figures = bench.plugins().require(Figures.class);
        TextTable table = new TextTable(HEADER, rows);

        Report report = new Report("Patina: scaling")
                .table("scaling", table)
                .figure(
                        "memory",
                        "Peak memory of a training step",
                        figures.plot("pixels", "GB", Figures.Axes.LOG_LOG, column.apply(4)))
                .figure(
                        "time",
                        "Time of one reconstruction",
                        figures.plot("pixels", "seconds", Figures.Axes.LOG_LOG, column.apply(2)));
        bench.write(report, folder);
        return table;
    }

    private static List<String> inOwnProcess(String solver, String size, List<String> step, Workbench bench)
            throws IOException {
        List<String> command = Stream.concat(step.stream(), Stream.of("--solver", solver, "--size", size))
                .toList();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String last = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .reduce("", (first, second) -> second);
        int exit = process.onExit().join().exitValue();
        if (exit == 2) {
            throw new InputException("%s", last.replaceFirst("^patina: ", ""));
        } else if (exit != 0) {
            bench.note(solver + " failed at " + size + " with exit code " + exit + ". " + last);
            return List.of(solver, size, "NaN", "NaN", "NaN");
        }
        return List.of(last.split(","));
    }

    /** Returns the best of up to four runs; work that takes longer than a few seconds runs once. */
    private static double seconds(Runnable work) {
        DoubleSummaryStatistics times = new DoubleSummaryStatistics();
        while (times.getCount() < 4 && times.getSum() < 8) {
            long start = System.nanoTime();
            work.run();
            times.accept((System.nanoTime() - start) * 1e-9);
        }
        return times.getMin();
    }

    /** Returns the process's peak resident memory, which only Linux tells. */
    private static double peakGigabytes() throws IOException {
        Path status = Path.of("/proc/self/status");
        return !Files.exists(status)
                ? Double.NaN
                : Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmHWM"))
                        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e9)
                        .sum();
    }
}
