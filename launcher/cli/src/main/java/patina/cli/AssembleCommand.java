package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import patina.experiments.Assembly;

/** Copies this installation with fewer bundles. */
final class AssembleCommand {
    static final Command COMMAND = new Command(
            "assemble",
            "COMPONENT... -o DIR",
            "Make a smaller distribution from components or bundles, with what they need",
            1,
            Integer.MAX_VALUE,
            List.of(Flag.OUTPUT),
            AssembleCommand::run);

    private AssembleCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        List<String> names = arguments.operands().stream()
                .flatMap(operand -> Stream.of(operand.split(",")))
                .toList();
        Assembly.make(session.bench(), names, arguments.path(Flag.OUTPUT))
                .forEach(jar -> session.print(jar.toString()));
    }
}
