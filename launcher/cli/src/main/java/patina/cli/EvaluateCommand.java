package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.experiments.Benchmark;
import patina.experiments.Comparison;
import patina.experiments.Evaluation;
import patina.experiments.EvaluationRecord;
import patina.experiments.Method;
import patina.experiments.Workbench;
import patina.spi.InputException;
import patina.spi.Setting;

/** Scores methods on images with known truth. The Python package takes the same steps. */
final class EvaluateCommand {
    private static final List<Flag> OF_RERUN = List.of(Flag.OUTPUT, Flag.JSON, Flag.KEEP, Flag.SET, Flag.DEVICE);

    static final Command COMMAND = new Command(
            "evaluate",
            "DATASET|RECORD [--solver A,B,...] [--method LABEL=SOLVER,...] [-o REPORT_DIR]",
            "Score solvers and stored images against the truth, or run such a comparison again",
            1,
            1,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT, Flag.JSON, Flag.METHOD, Flag.IMAGES, Flag.KEEP),
                    List.of(Flag.SPLIT, Flag.LIMIT, Flag.SNR, Flag.SEED),
                    Flag.COMPONENTS,
                    Flag.GEOMETRY)),
            EvaluateCommand::run);

    final Workbench bench;
    final Evaluation evaluation;
    final Benchmark benchmark;

    private final Arguments arguments;
    private final Optional<EvaluationRecord> record;

    /** Reads the data, and checks the output's folder and the rows: those of the flags, and then some more. */
    EvaluateCommand(Arguments arguments, Workbench bench, List<Method> more) throws IOException {
        this.arguments = arguments;
        this.bench = bench;
        String operand = arguments.operands().get(0);
        if (arguments.has(Flag.OUTPUT)) {
            bench.checkReportFolder(arguments.path(Flag.OUTPUT));
        } else if (arguments.has(Flag.KEEP)) {
            throw Arguments.missing(Flag.OUTPUT);
        }
        record = Optional.of(operand)
                .filter(EvaluationRecord::isOne)
                .map(Path::of)
                .map(EvaluationRecord::read);
        List<String> others = arguments.flagsWithout(Flag.of(List.of(OF_RERUN, Flag.GLOBAL)));
        if (record.isPresent() && !(others.isEmpty() && more.isEmpty())) {
            throw new InputException(
                    "A record says all about its comparison, so it takes no other rows or options. Drop %s.",
                    others.isEmpty() ? "the methods" : others.get(0));
        }
        evaluation = record.isPresent()
                ? record.get().evaluation(bench, arguments.choice())
                : new Evaluation(
                        operand,
                        arguments.options(),
                        arguments.part(),
                        Stream.of(named(arguments, bench), labelled(), more)
                                .flatMap(List::stream)
                                .toList());
        bench.spare(evaluation.inputs());
        if (record.isPresent() && arguments.has(Flag.OUTPUT)) {
            bench.checkRecordFolder(arguments.path(Flag.OUTPUT));
        }
        benchmark = evaluation.read(bench);
        evaluation.check(bench, benchmark, !more.isEmpty());
    }

    private static void run(Arguments arguments, Session session) throws IOException {
        EvaluateCommand command = new EvaluateCommand(arguments, session.bench(), List.of());
        Comparison comparison = command.score(command.evaluation);
        boolean labelled = arguments.has(Flag.METHOD) || arguments.has(Flag.IMAGES) || command.record.isPresent();
        session.print(arguments.has(Flag.JSON) ? comparison.json() : text(comparison, labelled));
        command.write(command.evaluation, comparison);
    }

    /** Returns the table, and perhaps that of the differences under it. */
    static String text(Comparison comparison, boolean differences) {
        return comparison.table().aligned()
                + (differences && comparison.labels().size() > 1
                        ? "\n\n" + comparison.differences().aligned()
                        : "");
    }

    /** With no rows, it takes every solver that can serve. */
    Comparison score(Evaluation rows) {
        Comparison comparison = rows.methods().isEmpty()
                ? Comparison.ofAll(bench, benchmark, List.of(), arguments.choice())
                : rows.run(bench, benchmark);
        record.ifPresent(earlier -> earlier.compare(bench, comparison));
        return comparison;
    }

    /** Writes the report and its record, if there is a folder for them. */
    void write(Evaluation rows, Comparison comparison) throws IOException {
        if (arguments.has(Flag.OUTPUT)) {
            List<Method> all = comparison.labels().stream()
                    .map(solver -> Method.solved(bench, solver, solver, List.of(), arguments.choice()))
                    .toList();
            (rows.methods().isEmpty() ? rows.with(all) : rows)
                    .write(bench, comparison, arguments.path(Flag.OUTPUT), arguments.has(Flag.KEEP));
        }
    }

    /** Returns the rows of {@code --solver} and {@code --weights}. */
    static List<Method> named(Arguments arguments, Workbench bench) {
        return Method.named(
                bench,
                arguments.names(Flag.SOLVER),
                arguments.all(Flag.WEIGHTS).stream().map(Path::of).toList(),
                arguments.choice());
    }

    private List<Method> labelled() {
        List<Method> rows = new ArrayList<>();
        for (String text : arguments.all(Flag.METHOD)) {
            Setting row = labelled(text, "--method LABEL=SOLVER[,KEY=VALUE...]");
            List<String> parts = List.of(row.value().split(",(?=[\\w.-]+=)"));
            rows.add(Method.solved(
                    bench,
                    row.key(),
                    parts.get(0),
                    parts.stream().skip(1).map(Setting::parse).toList(),
                    arguments.choice()));
        }
        arguments.all(Flag.IMAGES).stream()
                .map(text -> labelled(text, "--images LABEL=FILE"))
                .forEach(row -> rows.add(new Method.Stored(row.key(), row.value())));
        return rows;
    }

    private static Setting labelled(String text, String usage) {
        int sign = text.indexOf('=');
        if (sign <= 0 || sign == text.length() - 1) {
            throw new InputException("'%s' is no row; write %s.", text, usage);
        }
        return new Setting(text.substring(0, sign), text.substring(sign + 1));
    }
}
