package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A subcommand.
 *
 * @param name what users type
 * @param usage what follows the name
 * @param summary one line of help
 * @param least the fewest operands
 * @param most the most operands
 * @param flags its flags, beside the global ones
 * @param action what it does
 */
record Command(String name, String usage, String summary, int least, int most, List<Flag> flags, Action action) {
    @FunctionalInterface
    interface Action {
        void run(Arguments arguments, Session session) throws IOException;
    }

    String help() {
        return "Usage: patina " + name + " " + usage + "\n\n" + summary + ".\n\n" + table(flags) + "\n"
                + table(Flag.GLOBAL);
    }

    static String table(List<Flag> flags) {
        return flags.stream()
                .map(flag -> String.format(
                        "  %-36s %s%n", (flag == Flag.OUTPUT ? "-o, " : "") + flag + " " + flag.argument, flag.help))
                .collect(Collectors.joining());
    }
}
