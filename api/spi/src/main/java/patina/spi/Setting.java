package patina.spi;

/**
 * The value of an option as users write it and files store it.
 *
 * @param key the option's name, which a role may precede, as in {@code primal.width}
 * @param value the value as text
 */
public record Setting(String key, String value) {
    /** Reads {@code KEY=VALUE}. */
    public static Setting parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new InputException("'%s' is no setting; write KEY=VALUE, such as iterations=20.", text);
        }
        return new Setting(
                text.substring(0, equals).strip(), text.substring(equals + 1).strip());
    }

    @Override
    public String toString() {
        return key + "=" + value;
    }
}
