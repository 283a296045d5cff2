package patina.spi;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A typed setting of a provider, with its default. Help text and validation come from it.
 *
 * @param <T> the type of its values
 */
public final class Option<T> {
    private final String name;
    private final T defaultValue;
    private final String description;
    private final String allowed;
    private final Function<String, Optional<T>> parser;

    private Option(
            String name, T defaultValue, String description, String allowed, Function<String, Optional<T>> parser) {
        this.name = name;
        this.defaultValue = defaultValue;
        this.description = description;
        this.allowed = allowed;
        this.parser = parser;
    }

    /** Returns an option for whole numbers from {@code least} to {@code most}. */
    public static Option<Integer> integer(String name, int defaultValue, int least, int most, String description) {
        return new Option<>(
                name, defaultValue, description, "a whole number from " + least + " to " + most, text -> Optional.of(
                                Integer.valueOf(text))
                        .filter(value -> value >= least && value <= most));
    }

    /** Returns an option for numbers from {@code least} to {@code most}. */
    public static Option<Double> number(
            String name, double defaultValue, double least, double most, String description) {
        return new Option<>(
                name, defaultValue, description, "a number from " + least + " to " + most, text -> Optional.of(
                                Double.valueOf(text))
                        .filter(value -> value >= least && value <= most));
    }

    /** Returns an option that is {@code true} or {@code false}. */
    public static Option<Boolean> flag(String name, boolean defaultValue, String description) {
        return oneOf(name, defaultValue, List.of(true, false), description);
    }

    /** Returns an option for the constants of an enum, which users write in lower case with hyphens. */
    public static <E extends Enum<E>> Option<E> choice(String name, E defaultValue, String description) {
        return oneOf(
                name, defaultValue, List.of(defaultValue.getDeclaringClass().getEnumConstants()), description);
    }

    private static <T> Option<T> oneOf(String name, T defaultValue, List<T> values, String description) {
        return new Option<>(
                name,
                defaultValue,
                description,
                values.stream().map(Option::text).collect(Collectors.joining(" or ")),
                text -> values.stream()
                        .filter(value -> text(value).equalsIgnoreCase(text))
                        .findFirst());
    }

    private static <T> String text(T value) {
        return value instanceof Enum<?> constant
                ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
                : String.valueOf(value);
    }

    /** Returns the key that users write. */
    public String name() {
        return name;
    }

    /** Returns the value that holds unless one is set. */
    public T defaultValue() {
        return defaultValue;
    }

    /** Returns one line of help. */
    public String description() {
        return description;
    }

    /** Returns the values that are allowed, in words. */
    public String allowed() {
        return allowed;
    }

    /** Returns the setting that gives this option a value. */
    public Setting is(T value) {
        return new Setting(name, text(value));
    }

    /** Returns the setting that gives this option its default. */
    public Setting defaultSetting() {
        return is(defaultValue);
    }

    /** Reads a value, or throws an {@link InputException} that says what is allowed. */
    public T parse(String text) {
        Optional<T> value;
        try {
            value = parser.apply(text.strip());
        } catch (NumberFormatException e) {
            value = Optional.empty();
        }
        return value.orElseThrow(() -> new InputException("'%s' is no value for %s; give %s.", text, name, allowed));
    }
}
