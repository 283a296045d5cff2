package patina.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import patina.experiments.Comparison;
import patina.experiments.Evaluation;
import patina.experiments.Method;
import patina.experiments.Quality;
import patina.experiments.Workbench;
import patina.services.Dataset;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setting;

/** The Python package's calls for scores. A comparison is checked first, then gets the images that Python makes, and is then run. */
record ScoringCalls(Session session, Monitor monitor, Handles handles) {
    static final Command EVALUATE = Calls.taking("evaluate", "evaluate", 1, EvaluateCommand.COMMAND.flags());

    /** The order lists every label. Those that the command lacks get their images from Python. */
    private record Opened(EvaluateCommand command, List<String> order, Map<String, Method> made) {}

    Message score(Message request) throws IOException {
        Map<String, FloatArray> parts = request.parts();
        Quality quality = Quality.of(
                session.bench(),
                parts.getOrDefault("image", request.array()),
                parts.getOrDefault("truth", request.array()));
        return Message.empty().with("psnr", quality.psnr()).with("ssim", quality.ssim());
    }

    Message open(Message request) throws IOException {
        Arguments flags = request.flags(EVALUATE);
        Workbench bench = session.bench(flags, monitor);
        List<Method> rows = new ArrayList<>();
        for (Message row : request.list("rows")) {
            String label = row.text("label").orElseThrow();
            row.text("file").ifPresent(file -> rows.add(new Method.Stored(label, file)));
            row.text("solver")
                    .ifPresent(solver -> rows.add(Method.solved(
                            bench,
                            label,
                            solver,
                            row.texts("settings").stream().map(Setting::parse).toList(),
                            flags.choice())));
        }
        EvaluateCommand command = new EvaluateCommand(flags, bench, rows);
        List<String> order = request.list("rows").stream()
                .map(row -> row.text("label").orElseThrow())
                .toList();
        return handles.add(Message.empty(), new Opened(command, order, new HashMap<>()), () -> {})
                .with("count", command.benchmark.pairs().size())
                .with("grid", command.benchmark.setup().grid().shape());
    }

    Message answer(String operation, Message request) throws IOException {
        Opened opened = handles.get(request, Opened.class);
        switch (operation) {
            case "pair" -> {
                Dataset.Pair pair = opened.command.benchmark.pairs().get(request.number("index"));
                return Message.of(request.text("part").orElse("").equals("image") ? pair.image() : pair.data());
            }
            case "results" -> {
                String label = request.text("label").orElseThrow();
                Method made = new Method.Made(
                        label,
                        request.array(),
                        request.text("seconds").map(Double::valueOf).orElse(Double.NaN));
                opened.command
                        .evaluation
                        .with(List.of(made))
                        .check(opened.command.bench, opened.command.benchmark, true);
                opened.made.put(label, made);
                return Message.empty();
            }
            default -> {
                return compare(opened);
            }
        }
    }

    private static Message compare(Opened opened) throws IOException {
        EvaluateCommand command = opened.command;
        Evaluation rows = command.evaluation.with(
                Stream.concat(command.evaluation.methods().stream(), opened.made.values().stream())
                        .sorted(Comparator.comparingInt(method -> opened.order.indexOf(method.label())))
                        .toList());
        Comparison comparison = command.score(rows);
        command.write(rows, comparison);
        return Message.empty().with("rows", comparison.rows()).with("text", EvaluateCommand.text(comparison, true));
    }
}
