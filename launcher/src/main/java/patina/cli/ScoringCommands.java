package patina.cli;

import java.io.IOException;
import java.util.List;
import patina.services.Phantoms;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** The two commands that compare solvers. */
final class ScoringCommands {
    static final Command DEMO = new Command(
            "demo",
            "[-o DIR]",
            "Simulate a vessel phantom and reconstruct it with each installed solver",
            0,
            0,
            List.of(Flag.OUTPUT, Flag.SOLVER, Flag.SEED, Flag.JSON),
            ScoringCommands::demo);

    static final Command EVALUATE = new Command(
            "evaluate",
            "DATASET [--solver A,B,...] [-o REPORT_DIR]",
            "Score solvers on images with known truth",
            1,
            1,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT, Flag.JSON, Flag.SPLIT, Flag.LIMIT, Flag.SNR), Flag.COMPONENTS, Flag.GEOMETRY)),
            ScoringCommands::evaluate);

    private ScoringCommands() {}

    private static void demo(Arguments flags, Session session) throws IOException {
        Arguments arguments = flags.withDefault(Flag.OUTPUT, "patina-demo");
        Setup setup = SetupFlags.forPhantoms(arguments, session);
        FloatArray phantom = session.plugins()
                .require(Phantoms.class)
                .vessels(setup.grid(), arguments.integer(Flag.SEED, 0).orElse(0));
        Comparison.of(
                        Benchmark.simulate("a generated vessel phantom", List.of(phantom), setup, arguments, session),
                        List.of(),
                        arguments,
                        session)
                .publish(arguments, session);
    }

    private static void evaluate(Arguments arguments, Session session) throws IOException {
        Comparison.of(Benchmark.read(arguments.operands().get(0), arguments, session), List.of(), arguments, session)
                .publish(arguments, session);
    }
}
