package patina.spi;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A typed setting of a provider, with its default. Help text and validation come from it.
 *
 * @param <T> the type of its values
 */
public final class Option<T> {
    private static final String FILE = "a file that exists";

    private final String name;
    private final T defaultValue;
    private final String description;
    private final String allowed;
    private final Function<String, Optional<T>> parser;
    private final List<Double> range;
    private final List<String> choices;

    private Option(
            String name,
            T defaultValue,
            String description,
            String allowed,
            Function<String, Optional<T>> parser,
            List<Double> range,
            List<String> choices) {
        this.name = name;
        this.defaultValue = defaultValue;
        this.description = description;
        this.allowed = allowed;
        this.parser = parser;
        this.range = range;
        this.choices = choices;
    }

    /** Returns an option for whole numbers from {@code least} to {@code most}. */
    public static Option<Integer> integer(String name, int defaultValue, int least, int most, String description) {
        return new Option<>(
                name,
                defaultValue,
                description,
                "a whole number from " + least + " to " + most,
                text -> Optional.of(Integer.valueOf(text)).filter(value -> value >= least && value <= most),
                List.of((double) least, (double) most),
                List.of());
    }

    /** Returns an option for numbers from {@code least} to {@code most}. */
    public static Option<Double> number(
            String name, double defaultValue, double least, double most, String description) {
        return new Option<>(
                name,
                defaultValue,
                description,
                "a number from " + least + " to " + most,
                text -> Optional.of(Double.valueOf(text)).filter(value -> value >= least && value <= most),
                List.of(least, most),
                List.of());
    }

    /** Returns an option for any text. */
    public static Option<String> text(String name, String defaultValue, String description) {
        return new Option<>(name, defaultValue, description, "text", Optional::of, List.of(), List.of());
    }

    /** Returns an option for the path of a file that exists. By default, or as {@code none}, it has no value. */
    public static Option<Optional<Path>> path(String name, String description) {
        Function<String, Optional<Path>> existing =
                text -> Optional.of(new File(text)).filter(File::exists).map(File::toPath);
        return new Option<>(name, Path.of(""), description, FILE, existing, List.of(), List.of()).orWord("none");
    }

    /** Returns this option with {@code auto} as its default, which gives no value and leaves the choice to the component. */
    public Option<Optional<T>> orAuto() {
        return orWord("auto");
    }

    @SuppressWarnings(
            "OptionalMapToOptional") // The outer says that the text parses, the inner that it is not the word.
    private Option<Optional<T>> orWord(String word) {
        return new Option<>(
                name,
                Optional.empty(),
                description,
                word + " or " + allowed,
                text -> text.equalsIgnoreCase(word)
                        ? Optional.of(Optional.empty())
                        : parser.apply(text).map(Optional::of),
                range,
                Stream.concat(Stream.of(word), choices.stream()).toList());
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
                values.stream().map(Option::written).collect(Collectors.joining(" or ")),
                text -> values.stream()
                        .filter(value -> written(value).equalsIgnoreCase(text))
                        .findFirst(),
                List.of(),
                values.stream().map(Option::written).toList());
    }

    private static <T> String written(T value) {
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

    /** Returns the least and the greatest number that it takes, or an empty list. */
    public List<Double> range() {
        return range;
    }

    /** Returns the words that it takes, or an empty list. */
    public List<String> choices() {
        return choices;
    }

    /** Tells whether it takes the path of a file, which a form that others can reach must not set. */
    public boolean takesFile() {
        return allowed.endsWith(FILE);
    }

    /** Returns the setting that gives this option a value. */
    public Setting is(T value) {
        return new Setting(
                name,
                value instanceof Optional<?> given
                        ? given.map(Option::written).orElse(choices.get(0))
                        : written(value));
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
