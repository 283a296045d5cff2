package patina.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.services.Figures;
import patina.services.Metrics;
import patina.spi.Extension;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.storage.Weights;

/**
 * Several solvers on one benchmark.
 *
 * @param benchmark what they were scored on
 * @param scores how each did
 */
record Comparison(Benchmark benchmark, List<Score> scores) {
    /** Scores the solvers of {@code --solver}; or else those of the list, or all, that are installed and can serve. */
    static Comparison of(Benchmark benchmark, List<String> usual, Arguments arguments, Session session) {
        Selection selection = arguments.selection();
        if (arguments.has(Flag.SOLVER) || arguments.has(Flag.WEIGHTS)) {
            List<String> names = Stream.of(
                            arguments.text(Flag.SOLVER).orElse(Selection.AUTO).split(","))
                    .map(String::strip)
                    .toList();
            names.stream().filter(name -> !name.equals(Selection.AUTO)).forEach(name -> session.plugins()
                    .named(Role.SOLVER, name));
            Selection each = names.size() > 1 ? selection.lenient(session.plugins()) : selection;
            return new Comparison(
                    benchmark,
                    names.stream()
                            .map(name -> Score.measure(name, benchmark, forSolver(each, name, names), session))
                            .toList());
        }
        Selection each = selection.lenient(session.plugins());
        List<Score> scores = new ArrayList<>();
        for (String name : usual.isEmpty()
                ? session.plugins().all(Role.SOLVER).stream()
                        .map(Extension::name)
                        .toList()
                : usual) {
            try {
                scores.add(Score.measure(name, benchmark, each.with(Role.SOLVER, name), session));
            } catch (InputException e) {
                session.note("Leaving out " + name + ". " + e.getMessage());
            }
        }
        if (scores.isEmpty()) {
            throw new InputException("No installed solver can serve this data. See 'patina plugins'.");
        }
        return new Comparison(
                benchmark,
                usual.isEmpty()
                        ? scores.stream()
                                .sorted(Comparator.comparingDouble(Score::psnr))
                                .toList()
                        : scores);
    }

    /** Among several solvers, the weights go to the one that they are for. */
    private static Selection forSolver(Selection selection, String name, List<String> names) {
        Optional<String> owner = selection
                .weights()
                .flatMap(file -> Weights.read(file).architecture().component(Role.SOLVER.key()));
        boolean forAnother = owner.filter(solver -> !solver.equals(name) && names.contains(solver))
                .isPresent();
        return (forAnother ? selection.withoutWeights() : selection).with(Role.SOLVER, name);
    }

    TextTable table() {
        return new TextTable(
                List.of("solver", "PSNR (dB)", "SSIM", "residual", "time per frame (s)"),
                scores.stream()
                        .map(score -> List.of(
                                score.solver(),
                                TextTable.number(2, score.psnr()),
                                TextTable.number(4, score.ssim()),
                                TextTable.number(3, score.residual()),
                                TextTable.number(4, score.seconds())))
                        .toList());
    }

    String json() {
        JsonArray rows = new JsonArray();
        for (Score score : scores) {
            JsonObject row = new JsonObject();
            row.addProperty("solver", score.solver());
            row.addProperty("psnr", Double.isFinite(score.psnr()) ? score.psnr() : null);
            row.addProperty("ssim", score.ssim());
            row.addProperty("residual", score.residual());
            row.addProperty("seconds", score.seconds());
            row.addProperty("images", benchmark.pairs().size());
            rows.add(row);
        }
        return new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(rows);
    }

    Report report(Plugins plugins) throws IOException {
        Figures figures = plugins.require(Figures.class);
        Metrics metrics = plugins.require(Metrics.class);
        FloatArray truth = benchmark.pairs().get(0).image();
        double peak = truth.statistics().getMax();
        List<Figures.Panel> images = Stream.concat(
                        Stream.of(new Figures.Panel("truth", truth)),
                        scores.stream()
                                .map(score -> new Figures.Panel(
                                        String.format(
                                                Locale.ROOT,
                                                "%s: %.1f dB, SSIM %.3f",
                                                score.solver(),
                                                metrics.psnr(score.example(), truth),
                                                metrics.ssim(score.example(), truth)),
                                        score.example())))
                .toList();
        List<Figures.Panel> errors = scores.stream()
                .map(score -> new Figures.Panel(score.solver(), error(score.example(), truth)))
                .toList();
        List<Figures.Series> curves = scores.stream()
                .map(score -> new Figures.Series(
                        score.solver(), iterations(score.progress().size()), score.progress()))
                .toList();
        return new Report("Patina: " + benchmark.name())
                .text("Means over " + benchmark.pairs().size() + " images. The setup: " + benchmark.setup() + ".")
                .table("scores", table())
                .figure("comparison", "The first image", figures.images(benchmark.setup(), images, 0, peak))
                .figure("errors", "Its absolute error", figures.images(benchmark.setup(), errors, 0, peak / 2))
                .figure(
                        "convergence",
                        "Its PSNR at each iteration",
                        figures.plot("iteration", "PSNR (dB)", Figures.Axes.LOG_X, curves))
                .figure(
                        "psnr",
                        "Mean PSNR",
                        figures.bars(
                                "PSNR (dB)",
                                scores.stream().map(Score::solver).toList(),
                                scores.stream().map(Score::psnr).toList()));
    }

    /** Prints the scores, and writes the report if there is a folder for it. */
    void publish(Arguments arguments, Session session) throws IOException {
        session.print(arguments.has(Flag.JSON) ? json() : table().aligned());
        if (arguments.has(Flag.OUTPUT)) {
            report(session.plugins()).write(arguments.path(Flag.OUTPUT), arguments, session);
        }
    }

    static List<Double> iterations(int count) {
        return IntStream.rangeClosed(1, count).asDoubleStream().boxed().toList();
    }

    private static FloatArray error(FloatArray image, FloatArray truth) {
        FloatArray error = FloatArray.zeros(truth.shape());
        for (int i = 0; i < error.values().length; i++) {
            error.values()[i] = Math.abs(image.values()[i] - truth.values()[i]);
        }
        return error;
    }
}
