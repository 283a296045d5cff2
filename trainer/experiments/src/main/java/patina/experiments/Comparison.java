package patina.experiments;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
import patina.spi.io.Output;

/** Several solvers on one benchmark. */
public final class Comparison {
    /** The solvers of the paper's tables. */
    public static final List<String> PAPER_SOLVERS = List.of("unet", "lpd", "mc-pd", "pd-deq", "pd-hybrid");

    private static final JsonSerializer<Double> FINITE =
            (value, type, context) -> Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
    private static final Gson GSON = new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .registerTypeAdapter(Double.class, FINITE)
            .registerTypeAdapter(double.class, FINITE)
            .create();

    private final Benchmark benchmark;
    private final List<Score> scores;

    /** A case that only the report shows. */
    private Optional<Comparison> planar = Optional.empty();

    Comparison(Benchmark benchmark, List<Score> scores) {
        this.benchmark = benchmark;
        this.scores = scores;
    }

    /** Scores those of the usual solvers, or with none given of all, that are installed and can serve. */
    public static Comparison ofAll(Workbench bench, Benchmark benchmark, List<String> usual, Choice choice) {
        Selection selection = Workbench.selection(choice);
        Plugins plugins = bench.plugins();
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

    /** Returns what its rows are called. */
    public List<String> labels() {
        return scores.stream().map(Score::solver).toList();
    }

    /** Adds a small planar scan to the report, if the solvers for it are among those that were scored. */
    public Comparison withPlanarCase(Workbench bench) {
        List<String> solvers = List.of("direct", "universal");
        if (labels().containsAll(solvers)) {
            planar = Optional.of(ofAll(bench, Benchmark.planarDemo(bench), solvers, Choice.auto()));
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
                                        cell(3, score.residual()),
                                        cell(4, score.seconds()),
                                        String.join(" ", score.set()))
                                .subList(0, columns))
                        .toList());
    }

    /** Returns each row's lead over each row before it, with its confidence interval. */
    public TextTable differences() {
        return Difference.table(Difference.among(scores));
    }

    /** Leaves a cell empty that has no number. */
    static String cell(int decimals, double value) {
        return Double.isNaN(value) ? "" : TextTable.number(decimals, value);
    }

    public String json() {
        return GSON.toJson(rows());
    }

    /** Returns the rows as JSON, which has null for a number that is not finite. */
    public JsonArray rows() {
        List<Difference> differences = Difference.among(scores);
        JsonArray rows = new JsonArray();
        for (Score score : scores) {
            JsonObject row = new JsonObject();
            row.addProperty("solver", score.solver());
            row.add("psnr", GSON.toJsonTree(score.psnr()));
            row.add("ssim", GSON.toJsonTree(score.ssim()));
            row.add("residual", GSON.toJsonTree(score.residual()));
            row.add("seconds", GSON.toJsonTree(score.seconds()));
            row.addProperty("images", benchmark.pairs().size());
            row.add("set", GSON.toJsonTree(score.set()));
            row.add("each", GSON.toJsonTree(score.each()));
            row.add(
                    "differences",
                    GSON.toJsonTree(differences.stream()
                            .filter(difference -> difference.method().equals(score.solver()))
                            .toList()));
            rows.add(row);
        }
        return rows;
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
