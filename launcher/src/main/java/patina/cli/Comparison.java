package patina.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Role;
import patina.host.Selection;
import patina.saved.Weights;
import patina.spi.Extension;
import patina.spi.InputException;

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
            List<String> names = Stream.of(arguments.component(Flag.SOLVER).split(","))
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

    /** Prints the scores, and writes the report if there is a folder for it. */
    void publish(Arguments arguments, Session session) throws IOException {
        session.print(arguments.has(Flag.JSON) ? json() : table().aligned());
        if (arguments.has(Flag.OUTPUT)) {
            ComparisonReport.of(this, session.plugins()).write(arguments.path(Flag.OUTPUT), arguments, session);
        }
    }
}
