package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.ScanFile;
import patina.experiments.Benchmark;
import patina.options.ScanOptions;
import patina.services.Dataset;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Option;
import patina.spi.Setting;
import patina.storage.Shell;

/** The operands and flags of one call. */
final class Arguments {
    static final String AUTO = "auto";

    private final List<String> words;
    private final List<String> operands;
    private final Map<Flag, List<String>> values;

    private Arguments(List<String> words, List<String> operands, Map<Flag, List<String>> values) {
        this.words = words;
        this.operands = operands;
        this.values = values;
    }

    static Arguments parse(Command command, List<String> words) {
        List<Flag> flags = Flag.of(List.of(command.flags(), Flag.GLOBAL));
        CommandLine line = commandLine(command, flags, words);
        Map<Flag, List<String>> values = new EnumMap<>(Flag.class);
        flags.stream()
                .filter(flag -> line.hasOption(flag.key()))
                .forEach(flag -> values.put(
                        flag, flag.argument.isEmpty() ? List.of("true") : List.of(line.getOptionValues(flag.key()))));
        List<String> operands = line.getArgList().subList(1, line.getArgList().size());
        if (!values.containsKey(Flag.HELP) && (operands.size() < command.least() || operands.size() > command.most())) {
            throw new InputException(
                    "'%s' got %d operands %s. Usage: patina %s %s",
                    command.name(), operands.size(), operands, command.name(), command.usage());
        }
        return new Arguments(words, operands, values);
    }

    private static CommandLine commandLine(Command command, List<Flag> flags, List<String> words) {
        Options options = new Options();
        for (Flag flag : flags) {
            String letter = flag == Flag.OUTPUT ? "o" : flag == Flag.HELP ? "h" : null;
            options.addOption(letter, flag.key(), !flag.argument.isEmpty(), flag.help);
        }
        try {
            return DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .get()
                    .parse(options, words.toArray(String[]::new));
        } catch (UnrecognizedOptionException e) {
            throw new InputException(
                            "'%s' has no flag %s. See 'patina %s --help'.",
                            command.name(), e.getOption(), command.name())
                    .causedBy(e);
        } catch (MissingArgumentException e) {
            throw new InputException(
                            "--%s needs a value. See 'patina %s --help'.",
                            e.getOption().getLongOpt(), command.name())
                    .causedBy(e);
        } catch (ParseException e) {
            throw new InputException("%s. See 'patina %s --help'.", e.getMessage(), command.name()).causedBy(e);
        }
    }

    /** Returns the call as a shell would take it. */
    String commandLine() {
        return "patina " + Shell.command(words);
    }

    /** Returns the flags that were given, but for some, as words that give the same arguments again. */
    List<String> flagsWithout(List<Flag> dropped) {
        return values.entrySet().stream()
                .filter(each -> !dropped.contains(each.getKey()))
                .flatMap(each -> each.getValue().stream()
                        .map(value -> each.getKey() + (each.getKey().argument.isEmpty() ? "" : "=" + value)))
                .toList();
    }

    List<String> operands() {
        return operands;
    }

    /** Returns these arguments with a value for a flag that has none. */
    Arguments withDefault(Flag flag, String value) {
        Map<Flag, List<String>> more = new EnumMap<>(values);
        more.putIfAbsent(flag, List.of(value));
        return new Arguments(words, operands, more);
    }

    boolean has(Flag flag) {
        return values.containsKey(flag);
    }

    List<String> all(Flag flag) {
        return values.getOrDefault(flag, List.of());
    }

    Optional<String> text(Flag flag) {
        return all(flag).stream().reduce((first, last) -> last);
    }

    Path path(Flag flag) {
        return Path.of(text(flag).orElseThrow(() -> missing(flag)));
    }

    Optional<Double> number(Flag flag) {
        return text(flag).map(text -> number(flag, text));
    }

    Optional<Integer> integer(Flag flag, int least) {
        return text(flag).map(text -> Option.integer(flag.toString(), least, least, Integer.MAX_VALUE, "")
                .parse(text));
    }

    /** Reads one of a few words. */
    Optional<String> word(Flag flag) {
        return word(flag, flag.argument);
    }

    /** The same for words with bars between them that the flag does not list. */
    Optional<String> word(Flag flag, String choices) {
        return text(flag).map(text -> text.toLowerCase(Locale.ROOT)).map(text -> {
            if (!List.of(choices.split("\\|")).contains(text)) {
                throw new InputException("'%s' is no value for %s; write %s %s.", text, flag, flag, choices);
            }
            return text;
        });
    }

    /** Reads a number within a range. */
    Optional<Double> number(Flag flag, double least, double most) {
        return text(flag).map(Option.number(flag.toString(), least, least, most, "")::parse);
    }

    /** Reads names with commas between them. */
    List<String> names(Flag flag) {
        return text(flag).stream()
                .flatMap(text -> Stream.of(text.split(",")))
                .map(String::strip)
                .toList();
    }

    /** Reads numbers with commas between them. */
    List<Double> numbers(Flag flag) {
        return names(flag).stream().map(text -> number(flag, text)).toList();
    }

    int seed() {
        return integer(Flag.SEED, 0).orElse(0);
    }

    /** Reads two numbers with a colon between them. */
    Optional<double[]> pair(Flag flag) {
        return text(flag).map(text -> {
            String[] parts = text.split(":", -1);
            if (parts.length != 2) {
                throw malformed(flag, text);
            }
            return new double[] {number(flag, parts[0]), number(flag, parts[1])};
        });
    }

    void refuseBoth(Flag first, Flag second) {
        if (has(first) && has(second)) {
            throw new InputException("%s and %s say the same thing; give one of them.", first, second);
        }
    }

    /** Returns what the flags say about the scan, over what the setup file says. */
    ScanOptions options() throws IOException {
        ScanOptions flagged = ScanOptions.parse(Flag.OF_SCAN.stream()
                .flatMap(flag -> text(flag).map(text -> new Setting(flag.key(), text)).stream())
                .toList());
        return has(Flag.SETUP) ? flagged.over(ScanOptions.read(path(Flag.SETUP))) : flagged;
    }

    /** Returns the plan that the flags name. */
    Optional<Plan> plan(Patina patina) throws IOException {
        return has(Flag.PLAN) ? Optional.of(patina.plan(path(Flag.PLAN).toString())) : Optional.empty();
    }

    /** Opens the scan that the first operand names, under the flags and any plan. */
    ScanFile scan(Patina patina, Monitor monitor) throws IOException {
        return patina.scan(operands.get(0), plan(patina), options(), monitor);
    }

    /** Returns the files that the call reads. */
    List<String> inputs() throws IOException {
        return Stream.of(
                        operands,
                        options().files(),
                        all(Flag.SETUP),
                        all(Flag.PLAN),
                        all(Flag.WEIGHTS),
                        all(Flag.INIT),
                        all(Flag.REGIONS),
                        names(Flag.SPECTRA))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the components that the flags choose, all but the solver. */
    Choice choice() {
        Choice choice = Choice.auto()
                .device(word(Flag.DEVICE).orElse(AUTO))
                .forward(text(Flag.FORWARD).orElse(AUTO))
                .inverse(text(Flag.INVERSE).orElse(AUTO))
                .correctionNetwork(text(Flag.CORRECTION_NETWORK).orElse(AUTO))
                .primalNetwork(text(Flag.PRIMAL_NETWORK).orElse(AUTO))
                .prior(text(Flag.PRIOR).orElse(AUTO));
        // Any flag for the stages replaces all those of a plan.
        choice = Stream.of(Flag.PREPROCESS, Flag.AVERAGE, Flag.MOTION, Flag.POSTPROCESS)
                        .anyMatch(this::has)
                ? withStages(choice)
                : choice;
        choice = has(Flag.CALIBRATE) ? choice.calibrate(names(Flag.CALIBRATE)) : choice;
        for (Setting setting : all(Flag.SET).stream().map(Setting::parse).toList()) {
            choice = choice.set(setting.key(), setting.value());
        }
        return has(Flag.WEIGHTS) ? choice.weights(path(Flag.WEIGHTS)) : choice;
    }

    /** Traces are averaged before they are reconstructed, unless their images must first be aligned. */
    private Choice withStages(Choice choice) {
        List<String> before = new ArrayList<>(names(Flag.PREPROCESS));
        List<String> after = new ArrayList<>();
        String motion = word(Flag.MOTION).orElse("none");
        if (motion.equals("reject")) {
            before.add("breaths");
        } else if (motion.equals("register")) {
            after.add("register");
        }
        Optional<String> average = text(Flag.AVERAGE)
                .map(text -> text.equals("all")
                        ? AUTO
                        : integer(Flag.AVERAGE, 1).orElseThrow().toString());
        average.ifPresent(frames -> (after.isEmpty() ? before : after).add("average"));
        after.addAll(names(Flag.POSTPROCESS));
        Choice staged = choice.preprocess(before).postprocess(after);
        return average.map(frames -> staged.set("average.frames", frames)).orElse(staged);
    }

    /** Returns the components that the flags choose, with a solver to take where they name none. */
    Choice choice(String usualSolver) {
        return choice().solver(text(Flag.SOLVER).orElse(usualSolver));
    }

    /** Returns which pairs to score. */
    Benchmark.Part part() {
        return new Benchmark.Part(
                word(Flag.SPLIT).map(word -> Dataset.Split.valueOf(word.toUpperCase(Locale.ROOT))),
                number(Flag.SNR),
                integer(Flag.LIMIT, 1),
                seed());
    }

    private static boolean isNumber(String text) {
        return text.strip().matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");
    }

    static InputException missing(Flag flag) {
        return new InputException("%s %s is needed: %s.", flag == Flag.OUTPUT ? "-o" : flag, flag.argument, flag.help);
    }

    static InputException malformed(Flag flag, String text) {
        return new InputException("'%s' is no value for %s; write %s %s.", text, flag, flag, flag.argument);
    }

    private static double number(Flag flag, String text) {
        if (!isNumber(text)) {
            throw new InputException(
                    "'%s' is no number for %s; write it in SI units, with a decimal point and no unit, such as 1.5e-4.",
                    text, flag);
        }
        return Double.parseDouble(text);
    }
}
