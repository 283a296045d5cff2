package patina.saved;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** JSON for places that carry only ASCII. */
public final class JsonText {
    private static final Pattern BEYOND = Pattern.compile("[^\\x00-\\x7e]");

    private JsonText() {}

    /** Returns the same JSON with an escape for each character beyond printable ASCII. */
    public static String ascii(String json) {
        return BEYOND.matcher(json).replaceAll(found -> found.group()
                .chars()
                .mapToObj(c -> String.format("\\\\u%04x", c))
                .collect(Collectors.joining()));
    }
}
