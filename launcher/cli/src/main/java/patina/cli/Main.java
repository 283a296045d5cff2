package patina.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.SAXParserFactory;
import patina.embed.Patina;
import patina.engine.Stop;
import patina.engine.Torch;
import patina.host.Installation;
import patina.spi.InputException;

/** The command line. It exits with 0 on success, 2 for a wrong call or input, and 1 otherwise. */
public final class Main {
    private static final List<Command> COMMANDS = List.of(
            ScoringCommands.DEMO,
            SimulateCommand.COMMAND,
            ReconstructCommand.COMMAND,
            ReconstructCommand.PLAN,
            UnmixCommand.COMMAND,
            ViewCommand.COMMAND,
            StudyCommand.COMMAND,
            DatasetCommand.COMMAND,
            TrainCommand.COMMAND,
            EvaluateCommand.COMMAND,
            InfoCommand.COMMAND,
            DoctorCommand.COMMAND,
            PluginsCommand.COMMAND,
            ExperimentCommand.COMMAND,
            AssembleCommand.COMMAND,
            ServeCommand.COMMAND);

    /** The commands whose short runs gain from loading the engine early. */
    private static final List<String> COMPUTING = List.of("reconstruct", "plan", "simulate", "view", "serve");

    /** What a shell gives for a program that was interrupted. */
    private static final int STOPPED = 130;

    private Main() {}

    /** Runs one command and exits. */
    public static void main(String[] args) {
        configure(List.of(args).contains("--verbose"));
        ClassArchive.prepare(Installation.own());
        Torch.whenLoaded(QuickExit::arrange);
        System.exit(Stop.guard(() -> run(Installation.own(), List.of(args), unicode(System.out), unicode(System.err))));
    }

    /** An ASCII locale is what a system has where nobody chose one. It would print a question mark for every accent in a name. */
    private static PrintStream unicode(PrintStream stream) {
        return System.getProperty("native.encoding", "").matches("ANSI_X3.4-1968|US-ASCII")
                ? new PrintStream(stream, true, StandardCharsets.UTF_8)
                : stream;
    }

    static void configure(boolean verbose) {
        System.setProperty("java.awt.headless", "true");
        // Libraries' logs are for --verbose; whatever matters to users arrives as an exception.
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", verbose ? "warn" : "off");
        // Each component's descriptor would otherwise search the class path for a parser.
        System.getProperties()
                .putIfAbsent(
                        SAXParserFactory.class.getName(),
                        SAXParserFactory.newDefaultInstance().getClass().getName());
        // Guice's generated classes cost more at each start than they ever save.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
    }

    /** Runs one command with the bundles of an installation, and returns its exit code. */
    public static int run(Installation installation, List<String> words, PrintStream out, PrintStream err) {
        return run(installation, Optional.empty(), words, out, err);
    }

    /** The same in a Patina of that installation that is already running and stays open, which saves its start. */
    public static int run(
            Installation installation, Optional<Patina> running, List<String> words, PrintStream out, PrintStream err) {
        try {
            dispatch(installation, running, words, out, err);
            return 0;
        } catch (CancellationException stopped) {
            err.println("patina: Stopped. No output was left half written.");
            return STOPPED;
        } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
            boolean wrongInput = e instanceof InputException || e instanceof InvalidPathException;
            err.println("patina: " + (wrongInput ? e.getMessage() : describe(e)));
            if (words.contains("--verbose")) {
                e.printStackTrace(err);
            }
            return wrongInput ? 2 : 1;
        }
    }

    private static void dispatch(
            Installation installation, Optional<Patina> running, List<String> words, PrintStream out, PrintStream err)
            throws IOException {
        if (words.contains("--version")) {
            out.println("patina " + Installation.version());
            return;
        }
        Optional<String> name = commandName(words);
        if (name.isEmpty()) {
            if (!words.contains("--help") && !words.contains("-h")) {
                throw new InputException("No command was given.%n%s", help());
            }
            out.print(help());
            return;
        }
        Command command = COMMANDS.stream()
                .filter(each -> each.name().equals(name.get()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "There is no command '%s'. Choose from %s.",
                        name.get(), COMMANDS.stream().map(Command::name).collect(Collectors.joining(", "))));
        Arguments arguments = Arguments.parse(command, words);
        if (arguments.has(Flag.HELP)) {
            out.print(command.help());
            return;
        }
        arguments.integer(Flag.THREADS, 1).ifPresent(Torch::setThreads);
        try (Session session = new Session(installation, running, arguments, out, err)) {
            if (running.isEmpty() && COMPUTING.contains(command.name())) {
                session.startWithEngine();
            }
            command.action().run(arguments, session);
        }
    }

    /** Returns the first word that is neither a flag nor a global flag's value. */
    private static Optional<String> commandName(List<String> words) {
        List<String> withValue = Flag.GLOBAL.stream()
                .filter(flag -> !flag.argument.isEmpty())
                .map(Flag::toString)
                .toList();
        return IntStream.range(0, words.size())
                .filter(i -> !words.get(i).startsWith("-") && (i == 0 || !withValue.contains(words.get(i - 1))))
                .mapToObj(words::get)
                .findFirst();
    }

    private static String help() {
        return "Usage: patina COMMAND [FLAGS]\n\n"
                + COMMANDS.stream()
                        .map(command -> String.format("  %-12s %s%n", command.name(), command.summary()))
                        .collect(Collectors.joining())
                + "\n" + Command.table(Flag.GLOBAL) + "\n'patina COMMAND --help' lists a command's flags.\n";
    }

    private static String describe(Throwable failure) {
        if (failure.getMessage() == null && failure.getCause() != null) {
            return describe(failure.getCause());
        }
        if (failure instanceof OutOfMemoryError) {
            return "Out of memory. Take a smaller --size, or allow more with JAVA_OPTS=-Xmx8g.";
        }
        String message = String.valueOf(failure.getMessage())
                .strip()
                .lines()
                .reduce((first, last) -> last)
                .orElse("");
        Matcher allocation = Pattern.compile("allocate (\\d+) bytes").matcher(String.valueOf(failure.getMessage()));
        if (allocation.find()) {
            return String.format(
                    Locale.ROOT,
                    "Out of memory: another %.2f GB could not be had. Take a smaller --size.",
                    Double.parseDouble(allocation.group(1)) / 1e9);
        }
        boolean plain = failure.getClass() == IOException.class
                || message.startsWith("Cannot write ")
                || failure.getClass() == IllegalStateException.class;
        return (plain ? message : failure.getClass().getSimpleName() + ": " + message) + " (--verbose shows more)";
    }
}
