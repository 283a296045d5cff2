package patina.cli;

import java.io.IOException;
import java.util.List;
import patina.experiments.Benchmark;
import patina.experiments.Comparison;
import patina.experiments.Evaluation;
import patina.experiments.Workbench;
import patina.options.ScanOptions;
import patina.storage.Shell;

/** The demo, and what it shares with the experiments that compare solvers. */
final class ScoringCommands {
    static final Command DEMO = new Command(
            "demo",
            "[-o DIR]",
            "Simulate a vessel phantom and reconstruct it with each installed solver",
            0,
            0,
            List.of(Flag.OUTPUT, Flag.SOLVER, Flag.SEED, Flag.JSON),
            (flags, session) -> demo(flags.withDefault(Flag.OUTPUT, "patina-demo"), session));

    /** Makes what is to be scored on. */
    @FunctionalInterface
    interface Source {
        Benchmark get(Workbench bench) throws IOException;
    }

    private ScoringCommands() {}

    private static void demo(Arguments arguments, Session session) throws IOException {
        Comparison comparison = score(arguments, session, List.of(), bench -> Benchmark.demo(bench, arguments.seed()));
        publish(comparison.withPlanarCase(session.bench()), arguments, session);
        comparison
                .keepForViewer(session.bench(), arguments.path(Flag.OUTPUT).resolve("scan.h5"))
                .ifPresent(scan -> session.monitor()
                        .note("To look at the scan yourself: patina view " + Shell.quoted(scan.toString())));
    }

    /** Scores the solvers of {@code --solver}, or else the usual ones, or else all. */
    static Comparison compare(Arguments arguments, Session session, List<String> usual, Source source)
            throws IOException {
        Comparison comparison = score(arguments, session, usual, source);
        publish(comparison, arguments, session);
        return comparison;
    }

    private static Comparison score(Arguments arguments, Session session, List<String> usual, Source source)
            throws IOException {
        Workbench bench = session.bench();
        if (arguments.has(Flag.OUTPUT)) {
            bench.checkReportFolder(arguments.path(Flag.OUTPUT));
        }
        Benchmark benchmark = source.get(bench);
        Evaluation named =
                new Evaluation("", ScanOptions.none(), arguments.part(), EvaluateCommand.named(arguments, bench));
        if (named.methods().isEmpty()) {
            return Comparison.ofAll(bench, benchmark, usual, arguments.choice());
        }
        named.check(bench, benchmark, false);
        return named.run(bench, benchmark);
    }

    /** Prints the scores, and writes the report if there is a folder for it. */
    static void publish(Comparison comparison, Arguments arguments, Session session) throws IOException {
        session.print(
                arguments.has(Flag.JSON)
                        ? comparison.json()
                        : comparison.table().aligned());
        if (arguments.has(Flag.OUTPUT)) {
            comparison.writeReport(session.bench(), arguments.path(Flag.OUTPUT));
        }
    }
}
