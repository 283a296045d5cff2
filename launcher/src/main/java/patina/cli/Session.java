package patina.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import patina.host.Container;
import patina.host.Installation;
import patina.host.Plugins;

/** What a command works with: the plug-ins, stdout for results and stderr for all else. */
final class Session implements Closeable {
    private static final int BAR_WIDTH = 100;

    private final PrintStream out;
    private final PrintStream err;
    private final Arguments arguments;
    private final Installation installation;
    private final Container container;
    private final Set<String> said = ConcurrentHashMap.newKeySet();

    Session(Installation installation, Arguments arguments, PrintStream out, PrintStream err) throws IOException {
        this.installation = installation;
        this.arguments = arguments;
        this.out = out;
        this.err = err;
        List<Path> jars = Installation.jars(pluginFolder(installation, arguments));
        container = new Container(installation);
        container.load(jars);
    }

    static Path pluginFolder(Installation installation, Arguments arguments) {
        return arguments.text(Flag.PLUGINS).map(Path::of).orElse(installation.plugins());
    }

    Installation installation() {
        return installation;
    }

    Container container() {
        return container;
    }

    Plugins plugins() {
        return new Plugins(container);
    }

    void print(String result) {
        out.println(result);
    }

    /** Says something once, unless the user asked for quiet. */
    void note(String message) {
        if (!arguments.has(Flag.QUIET) && said.add(message)) {
            err.println(message);
        }
    }

    void detail(String message) {
        if (arguments.has(Flag.VERBOSE)) {
            note(message);
        }
    }

    /** Shows a bar with the time left. Where stderr is no terminal, it prints a line now and then. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
    ProgressBar progress(String task, long done, long total) {
        boolean terminal = System.console() != null;
        Consumer<String> show = line -> {
            if (total > 1 && !terminal) {
                note(line.strip());
            } else if (total > 1 && !arguments.has(Flag.QUIET)) {
                err.print("\r" + line);
            }
        };
        return new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .startsFrom(done, Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? 200 : 15_000)
                .setConsumer(new DelegatingProgressBarConsumer(show, BAR_WIDTH) {
                    @Override
                    public void close() {
                        if (terminal && !arguments.has(Flag.QUIET) && total > 1) {
                            err.println();
                        }
                    }
                })
                .build();
    }

    @Override
    public void close() throws IOException {
        container.problems().forEach(problem -> err.println("patina: " + problem));
        container.close();
    }
}
