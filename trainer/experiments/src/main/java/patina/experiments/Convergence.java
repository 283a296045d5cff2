package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.engine.Tensors;
import patina.host.Selection;
import patina.pipeline.PreparedSolver;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Solver;

/** Follows the relative change of the primal and the dual variable far beyond the trained iterations. */
public final class Convergence {
    private static final int ITERATIONS = 100;

    private Convergence() {}

    /** Writes the report for the benchmark's first image, and returns its table. */
    public static TextTable run(Workbench bench, Benchmark benchmark, Choice choice, Path folder) throws IOException {
        Selection selection = Workbench.selection(choice)
                .withHints(List.of(
                        new Setting("iterations", Integer.toString(ITERATIONS + 1)), new Setting("tolerance", "0")));
        List<FloatArray> images = new ArrayList<>();
        List<FloatArray> duals = new ArrayList<>();
        Solver.Listener keep = iterate -> {
            images.add(Tensors.toArray(iterate.image()));
            duals.add(Tensors.toArray(iterate.dual()
                    .orElseThrow(
                            () -> new InputException("This solver has no dual variable. Choose a primal-dual one."))));
        };
        try (PreparedSolver prepared =
                PreparedSolver.open(bench.plugins(), benchmark.setup(), selection, bench::note)) {
            prepared.reconstruct(
                    FloatArray.stack(List.of(benchmark.pairs().get(0).data())), keep);
        }
        List<Figures.Series> series = List.of(
                Figures.Series.counted("primal", changes(images)),
                Figures.Series.counted("dual", changes(duals)),
                Figures.Series.counted(
                        "1/k",
                        IntStream.range(1, images.size()).mapToObj(k -> 1.0 / k).toList()));
        TextTable table = new TextTable(
                List.of("k", "primal", "dual", "1/k"),
                IntStream.range(1, images.size()).mapToObj(k -> row(k, series)).toList());
        byte[] plot = bench.plugins()
                .require(Figures.class)
                .plot("iteration k", "relative residual", Figures.Axes.LOG_LOG, series);
        Report report = new Report("Patina: convergence")
                .figure("residuals", "Relative change in each iteration", plot)
                .table("residuals", table);
        bench.write(report, folder);
        return table;
    }

    private static List<String> row(int k, List<Figures.Series> series) {
        Stream<String> values = series.stream()
                .map(line -> String.format(Locale.ROOT, "%.3e", line.y().get(k - 1)));
        return Stream.concat(Stream.of(Integer.toString(k)), values).toList();
    }

    private static List<Double> changes(List<FloatArray> iterates) {
        return IntStream.range(1, iterates.size())
                .mapToObj(k ->
                        change(iterates.get(k - 1).values(), iterates.get(k).values()))
                .toList();
    }

    /** Returns {@code |now - before| / |now|}. */
    private static double change(float[] before, float[] now) {
        double moved = 0;
        double size = 0;
        for (int i = 0; i < now.length; i++) {
            moved += Math.pow(now[i] - before[i], 2);
            size += Math.pow(now[i], 2);
        }
        return Math.sqrt(moved / size);
    }
}
