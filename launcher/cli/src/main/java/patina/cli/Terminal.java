package patina.cli;

import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import patina.saved.TextTable;
import patina.spi.FloatArray;
import patina.spi.Monitor;

/** Shows notes and progress on stderr. */
final class Terminal implements Monitor, AutoCloseable {
    private static final int BAR_WIDTH = 100;
    private static final String ITERATING = "Iterating";

    /** A solver gets a bar of its own once one call has taken this long. */
    private static final Duration SLOW = Duration.ofSeconds(5);

    private final PrintStream err;
    private final boolean quiet;
    private final boolean verbose;
    private final Set<String> said = ConcurrentHashMap.newKeySet();
    private final Map<String, ProgressBar> bars = new ConcurrentHashMap<>();
    private long solverStarted;

    Terminal(PrintStream err, boolean quiet, boolean verbose) {
        this.verbose = verbose;
        this.err = err;
        this.quiet = quiet;
    }

    /** Says something once, unless the user asked for quiet. A warning that a result may be wrong is always said. */
    @Override
    public void note(String message) {
        finish(ITERATING);
        say(message);
    }

    @Override
    public void detail(String message) {
        if (verbose) {
            note(message);
        }
    }

    private void say(String message) {
        if ((!quiet || Monitor.isWarning(message)) && said.add(message)) {
            err.println(TextTable.printable(message));
        }
    }

    @Override
    public void progress(String task, long done, long total) {
        if (!task.equals(ITERATING)) {
            finish(ITERATING);
        }
        if (!quiet && total > 1) {
            bars.computeIfAbsent(task, unused -> bar(task, done, total)).stepTo(done);
        }
        if (done >= total) {
            finish(task);
        }
    }

    @Override
    public void iterate(int number, int limit, Supplier<FloatArray> images) {
        if (number == 1) {
            finish(ITERATING);
            solverStarted = System.nanoTime();
        } else if (System.nanoTime() - solverStarted > SLOW.toNanos()
                && bars.keySet().stream().allMatch(ITERATING::equals)) {
            progress(ITERATING, number, limit);
        }
    }

    @Override
    public void close() {
        List.copyOf(bars.keySet()).forEach(this::finish);
    }

    private void finish(String task) {
        Optional.ofNullable(bars.remove(task)).ifPresent(ProgressBar::close);
    }

    /** Shows a bar with the time left. Where stderr is no terminal, it prints a line now and then. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
    private ProgressBar bar(String task, long done, long total) {
        boolean live = System.console() != null;
        Consumer<String> show = line -> {
            if (live) {
                err.print("\r" + line);
            } else {
                say(line.strip());
            }
        };
        return new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .startsFrom(done, Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(live ? 200 : 15_000)
                .setConsumer(new DelegatingProgressBarConsumer(show, BAR_WIDTH) {
                    @Override
                    public void close() {
                        if (live) {
                            err.println();
                        }
                    }
                })
                .build();
    }
}
