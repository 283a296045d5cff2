package patina.cli;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.embed.Patina;
import patina.engine.Stop;
import patina.engine.Torch;
import patina.experiments.Workbench;
import patina.host.Installation;
import patina.spi.Monitor;

/** What a command works with: Patina itself, stdout for results, and the terminal for all else. */
final class Session implements Closeable {
    private final PrintStream out;
    private final PrintStream err;
    private final Arguments arguments;
    private final Installation installation;
    private final Terminal terminal;
    private final Optional<Patina> lent;
    private @Nullable Patina patina;
    private @Nullable Workbench bench;

    /** Works with a running Patina if one is lent to it and the flags name no other plug-ins. */
    Session(
            Installation installation,
            Optional<Patina> running,
            Arguments arguments,
            PrintStream out,
            PrintStream err) {
        this.installation = installation;
        this.arguments = arguments;
        lent = running.filter(unused -> !arguments.has(Flag.PLUGINS));
        this.out = out;
        this.err = err;
        terminal = new Terminal(err, arguments.has(Flag.QUIET), arguments.has(Flag.VERBOSE));
    }

    /** Starts a Patina of its own, and loads libtorch beside its bundles. The framework comes first, since it would only wait for libtorch. */
    void startWithEngine() throws IOException {
        List<Path> jars = bundles();
        patina = Patina.open(installation.home(), List.of());
        Stop.check();
        Torch.preload();
        patina.load(jars);
    }

    /** Returns the public API. */
    Patina patina() throws IOException {
        if (patina == null) {
            patina = lent.isPresent() ? lent.get() : Patina.open(installation.home(), bundles());
        }
        return patina;
    }

    /** Returns what simulation, training and scoring work with. */
    Workbench bench() throws IOException {
        if (bench == null) {
            bench = bench(arguments, terminal);
        }
        return bench;
    }

    /** The same for another call within this one. */
    Workbench bench(Arguments call, Monitor monitor) throws IOException {
        return new Workbench(patina(), installation, bundles(), monitor, call.commandLine(), call.inputs());
    }

    Path home() {
        return installation.home();
    }

    /** Returns the words that run a command of this installation in another process. */
    List<String> launch(String command, List<String> flags, String... more) {
        String script = File.separatorChar == '/' ? "bin/patina" : "bin/patina.bat";
        return Stream.of(List.of(home().resolve(script).toString(), command), flags, List.of(more))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the jars of Patina itself and of the bundles, whose code and weights decide every result. */
    List<String> jars() throws IOException {
        return Stream.concat(
                        Installation.jars(home().resolve("lib")).stream()
                                .filter(jar -> jar.getFileName().toString().startsWith("patina-")),
                        bundles().stream())
                .map(Path::toString)
                .toList();
    }

    Monitor monitor() {
        return terminal;
    }

    void print(String result) {
        out.println(result);
    }

    @Override
    public void close() throws IOException {
        terminal.close();
        if (patina != null) {
            List<String> problems = patina.problems();
            if (lent.isEmpty()) {
                patina.close();
            }
            problems.forEach(problem -> err.println("patina: " + problem));
        }
    }

    List<Path> bundles() throws IOException {
        return arguments.has(Flag.PLUGINS) ? Installation.jars(arguments.path(Flag.PLUGINS)) : installation.bundles();
    }
}
