package patina.saved;

import java.util.stream.Collectors;

/** JSON for places that carry only ASCII. */
public final class JsonText {
    private JsonText() {}

    /** Returns the same JSON with an escape for each character beyond printable ASCII. */
    public static String ascii(String json) {
        return json.chars()
                .mapToObj(c -> c < 127 ? Character.toString(c) : String.format("\\u%04x", c))
                .collect(Collectors.joining());
    }
}
