package patina.experiments;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import patina.embed.Choice;
import patina.embed.Viewer;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.saved.Architecture;
import patina.saved.TextTable;
import patina.scan.Formats;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.spi.Extension;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;
import patina.spi.io.Output;

/** Several solvers on one benchmark. */
public final class Comparison {
    /** The solvers of the paper's tables. */
    public static final List<String> PAPER_SOLVERS = List.of("unet", "lpd", "mc-pd", "pd-deq", "pd-hybrid");

    private final Benchmark benchmark;
    private final List<Score> scores;

    /** A case that only the report shows. */
    private Optional<Comparison> planar = Optional.empty();

    Comparison(Benchmark benchmark, List<Score> scores) {
        this.benchmark = benchmark;
        this.scores = scores;
    }

    /**
     * Scores the named solvers. With none named, it takes the one that the weights are for; or else those of the usual
     * ones, or of all, that are installed and can serve.
     */
    public static Comparison of(
            Workbench bench, Benchmark benchmark, List<String> named, List<String> usual, Choice choice) {
        Selection selection = Workbench.selection(choice);
        Plugins plugins = bench.plugins();
        if (!named.isEmpty() || selection.weights().isPresent()) {
            List<String> names = named.isEmpty() ? List.of(Selection.AUTO) : named;
            names.stream()
                    .filter(name -> !name.equals(Selection.AUTO))
                    .forEach(name -> plugins.named(Role.SOLVER, name));
            Selection each = names.size() > 1 ? selection.lenient(plugins) : selection;
            // Among several solvers, the weights go to the one that they are for.
            Optional<String> owner = selection.solverOfWeights().filter(names::contains);
            return new Comparison(
                    benchmark,
                    names.stream()
                            .map(name -> Score.measure(
                                    name,
                                    benchmark,
                                    (owner.orElse(name).equals(name) ? each : each.withoutWeights())
                                            .with(Role.SOLVER, name),
                                    bench))
                            .toList());
        }
        Selection each = selection.lenient(plugins);
        List<Score> scores = new ArrayList<>();
        for (String name : usual.isEmpty()
                ? plugins.all(Role.SOLVER).stream().map(Extension::name).toList()
                : usual) {
            try {
                scores.add(Score.measure(name, benchmark, each.with(Role.SOLVER, name), bench));
            } catch (InputException e) {
                // A solver that runs the user's own file is no part of a plain comparison.
                if (!selection.settings().isEmpty()
                        || plugins.named(Role.SOLVER, name).options().stream().noneMatch(Option::takesFile)) {
                    bench.note("Leaving out " + name + ". " + e.getMessage());
                }
            }
        }
        if (scores.isEmpty()) {
            throw new InputException("No installed solver can serve this data. See 'patina plugins'.");
        }
        if (usual.isEmpty()) {
            scores.sort(Comparator.comparingDouble(Score::psnr));
        }
        return new Comparison(benchmark, scores);
    }

    /** Adds a small planar scan to the report, if the solvers for it are among those that were scored. */
    public Comparison withPlanarCase(Workbench bench) {
        List<String> solvers = List.of("direct", "universal");
        if (scores.stream().map(Score::solver).toList().containsAll(solvers)) {
            planar = Optional.of(of(bench, Benchmark.planarDemo(bench), solvers, List.of(), Choice.auto()));
        }
        return this;
    }

    /** Returns the scores, with a column for the options that were set if any were. */
    public TextTable table() {
        int columns = scores.stream().allMatch(score -> score.set().isEmpty()) ? 5 : 6;
        return new TextTable(
                List.of("solver", "PSNR (dB)", "SSIM", "residual", "time per frame (s)", "set")
                        .subList(0, columns),
                scores.stream()
                        .map(score -> List.of(
                                        score.solver(),
                                        TextTable.number(2, score.psnr()),
                                        TextTable.number(4, score.ssim()),
                                        TextTable.number(3, score.residual()),
                                        TextTable.number(4, score.seconds()),
                                        score.set().stream()
                                                .map(Setting::toString)
                                                .collect(Collectors.joining(" ")))
                                .subList(0, columns))
                        .toList());
    }

    public String json() {
        Gson gson = new GsonBuilder()
                .setPrettyPrinting()
                .serializeNulls()
                .disableHtmlEscaping()
                .create();
        JsonArray rows = new JsonArray();
        for (Score score : scores) {
            JsonObject row = new JsonObject();
            row.addProperty("solver", score.solver());
            row.addProperty("psnr", Double.isFinite(score.psnr()) ? score.psnr() : null);
            row.addProperty("ssim", score.ssim());
            row.addProperty("residual", score.residual());
            row.addProperty("seconds", score.seconds());
            row.addProperty("images", benchmark.pairs().size());
            row.add(
                    "set",
                    gson.toJsonTree(score.set().stream().map(Setting::toString).toList()));
            rows.add(row);
        }
        return gson.toJson(rows);
    }

    /** Writes the table, its figures and a page with both. */
    public void writeReport(Workbench bench, Path folder) throws IOException {
        bench.write(ComparisonReport.of(this, planar, bench), folder);
    }

    /** Writes the first image's data as a scan, if the viewer and a writer for it are installed. */
    public Optional<Path> keepForViewer(Workbench bench, Path file) throws IOException {
        if (bench.plugins().find(Viewer.class).isEmpty()
                || bench.plugins().all(Role.WRITER).stream()
                        .noneMatch(writer -> Formats.endsIn(file, writer.extensions()))) {
            return Optional.empty();
        }
        OutputFile target = bench.output(file);
        Output output = target.describe(Output.Content.DATA, benchmark.setup(), new int[0]);
        target.write(
                Provenance.of(bench.command(), new Architecture(List.of(), List.of()))
                        .addedTo(output),
                sink -> sink.add(benchmark.pairs().get(0).data()));
        return Optional.of(file);
    }

    Benchmark benchmark() {
        return benchmark;
    }

    List<Score> scores() {
        return scores;
    }
}
