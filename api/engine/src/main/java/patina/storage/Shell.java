package patina.storage;

import java.util.List;
import java.util.stream.Collectors;

/** Writes commands for a POSIX shell, in which users' text stays text. */
public final class Shell {
    private Shell() {}

    /** Returns a word as the shell must see it to pass it on unchanged. */
    public static String quoted(String word) {
        return word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Returns the command that has these words. */
    public static String command(List<String> words) {
        return words.stream().map(Shell::quoted).collect(Collectors.joining(" "));
    }
}
