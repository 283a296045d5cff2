package patina.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import patina.host.Installation;
import patina.host.Subset;
import patina.spi.InputException;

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

    private static final List<String> SHARED = List.of("bin", "lib", "system", "LICENSE", "licenses", "THIRD-PARTY.md");

    private AssembleCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Path target = arguments.path(Flag.OUTPUT).toAbsolutePath();
        if (Files.exists(target)) {
            throw new InputException("%s exists already. Name a new folder.", target);
        }
        Path home = session.installation().home();
        List<String> names = arguments.operands().stream()
                .flatMap(operand -> Stream.of(operand.split(",")))
                .toList();
        Set<Path> jars = Subset.resolve(
                session.container(), Installation.jars(Session.pluginFolder(session.installation(), arguments)), names);
        Installation draft = new Installation(target.resolveSibling("." + UUID.randomUUID() + ".part"));
        try {
            Files.createDirectories(draft.plugins());
            for (Path jar : jars) {
                Files.copy(jar, draft.plugins().resolve(jar.getFileName()));
            }
            for (String part : SHARED) {
                copy(home.resolve(part), draft.home().resolve(part));
            }
            Subset.check(draft);
            Files.move(draft.home(), target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Installation.delete(draft.home());
        }
        jars.forEach(jar -> session.print(
                target.resolve("plugins").resolve(jar.getFileName()).toString()));
    }

    /** Folders are made anew, so that a read-only installation gives a copy that can be changed. */
    private static void copy(Path from, Path to) throws IOException {
        if (Files.isDirectory(from)) {
            Files.createDirectories(to);
            try (Stream<Path> children = Files.list(from)) {
                for (Path child : children.toList()) {
                    copy(child, to.resolve(child.getFileName()));
                }
            }
        } else if (Files.exists(from)) {
            Files.copy(from, to);
        }
    }
}
