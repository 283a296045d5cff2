package patina.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import patina.host.BundleClosure;
import patina.host.Installation;
import patina.spi.InputException;

/** Copies this installation with fewer bundles. */
public final class Assembly {

    private static final List<String> SHARED =
            List.of("bin", "conf", "lib", "system", "runtime", "libtorch", "LICENSE", "licenses", "THIRD-PARTY.md");

    private Assembly() {}

    /** Makes a new folder with the named components or bundles and what they need, and returns its bundles. */
    public static List<Path> make(Workbench bench, List<String> names, Path folder) throws IOException {
        Path target = folder.toAbsolutePath();
        if (Files.exists(target)) {
            throw new InputException("%s exists already. Name a new folder.", target);
        }
        Path home = bench.installation().home();
        Set<Path> jars = BundleClosure.resolve(bench.container(), bench.bundles(), names);
        Installation draft = new Installation(target.resolveSibling("." + UUID.randomUUID() + ".part"));
        try {
            Files.createDirectories(draft.plugins());
            for (Path jar : jars) {
                Files.copy(jar, draft.plugins().resolve(jar.getFileName()));
            }
            for (String part : SHARED) {
                copy(home.resolve(part), draft.home().resolve(part));
            }
            BundleClosure.check(draft);
            Files.move(draft.home(), target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Installation.delete(draft.home());
        }
        return jars.stream()
                .map(jar -> target.resolve("plugins").resolve(jar.getFileName()))
                .toList();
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
