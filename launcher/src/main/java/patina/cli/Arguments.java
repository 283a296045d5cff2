package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import patina.engine.Torch;
import patina.host.Role;
import patina.host.Selection;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;

/** The operands and flags of one call, with the setup file's values beneath the flags. */
final class Arguments {
    private final List<String> words;
    private final List<String> operands;
    private final Map<Flag, List<String>> values;

    private Arguments(List<String> words, List<String> operands, Map<Flag, List<String>> values) {
        this.words = words;
        this.operands = operands;
        this.values = values;
    }

    static Arguments parse(Command command, List<String> words) throws IOException {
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
        Arguments arguments = new Arguments(words, operands, values);
        if (arguments.has(Flag.SETUP) && !arguments.has(Flag.HELP)) {
            boolean timed = arguments.has(Flag.DT) || arguments.has(Flag.SAMPLING_RATE);
            SetupFile.read(arguments.path(Flag.SETUP)).forEach((flag, value) -> {
                if (!timed || (flag != Flag.DT && flag != Flag.SAMPLING_RATE)) {
                    values.putIfAbsent(flag, List.of(value));
                }
            });
        }
        return arguments;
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
        return "patina "
                + words.stream()
                        .map(word -> word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                        .collect(Collectors.joining(" "));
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

    boolean is(Flag flag, String word) {
        return text(flag).filter(word::equalsIgnoreCase).isPresent();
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
        return text(flag).map(text -> text.toLowerCase(Locale.ROOT)).map(text -> {
            if (!List.of(flag.argument.split("\\|")).contains(text)) {
                throw malformed(flag, text);
            }
            return text;
        });
    }

    /** Reads sizes such as {@code 80x128}. */
    Optional<int[]> sizes(Flag flag) {
        return text(flag).map(text -> {
            if (!text.matches("\\d{1,8}( *[xX] *\\d{1,8})*")) {
                throw malformed(flag, text);
            }
            return Stream.of(text.split(" *[xX] *")).mapToInt(Integer::parseInt).toArray();
        });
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

    /** Returns the components that the flags choose, all but the solver. */
    Selection selection() {
        Selection selection = Selection.NONE
                .withSettings(all(Flag.SET).stream().map(Setting::parse).toList())
                .withSeed(integer(Flag.SEED, 0).orElse(0))
                .withDevice(Torch.device(word(Flag.DEVICE).orElse("auto")))
                .with(Role.FORWARD, component(Flag.FORWARD))
                .with(Role.INVERSE, component(Flag.INVERSE))
                .with(Role.CORRECTION, component(Flag.CORRECTION_NETWORK))
                .with(Role.PRIMAL, component(Flag.PRIMAL_NETWORK));

        return has(Flag.WEIGHTS) ? selection.withWeights(path(Flag.WEIGHTS)) : selection;
    }

    /** Returns the name that a flag gives, or else {@code auto}. */
    String component(Flag flag) {
        return text(flag).orElse(Selection.AUTO);
    }

    static boolean isNumber(String text) {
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
