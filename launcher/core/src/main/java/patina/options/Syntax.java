package patina.options;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.spi.PassBand;
import patina.spi.Transducer;
import patina.spi.Waves;

/** How the values of {@link Field}s are written. Each method gives nothing for text of another form. */
final class Syntax {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:(:)(\\d{1,9})?(?::(\\d{1,9}))?)?");
    private static final Pattern CHANNELS = Pattern.compile("\\s*(\\d{1,6})(?:-(\\d{1,6}))?\\s*");

    private Syntax() {}

    static Optional<Double> number(String text) {
        return Optional.of(text.strip()).filter(NUMBER.asMatchPredicate()).map(Double::valueOf);
    }

    static Optional<Double> angle(String degrees) {
        return number(degrees).map(Math::toRadians);
    }

    static Optional<Integer> count(String text) {
        return Optional.of(text.strip())
                .filter(each -> each.matches("\\+?\\d{1,9}"))
                .map(Integer::valueOf);
    }

    static Optional<List<Integer>> sizes(String text) {
        return list(text, "[xX]", Syntax::count);
    }

    static Optional<List<Double>> place(String text) {
        return list(text, ",", Syntax::number).filter(numbers -> numbers.size() == 2 || numbers.size() == 3);
    }

    /** Two numbers that differ tenfold are rather one with a decimal comma. */
    static Optional<List<Double>> pitches(String text) {
        return list(text, ",", Syntax::number)
                .filter(numbers ->
                        numbers.size() == 2 && Collections.max(numbers) < Math.min(0.1, 10 * Collections.min(numbers)));
    }

    static Optional<List<Double>> layer(String text) {
        return list(text, ":", Syntax::number)
                .filter(numbers -> (numbers.size() == 2 || numbers.size() == 3) && numbers.get(1) > 0);
    }

    static Optional<PassBand> band(String text) {
        return list(text, ":", Syntax::number)
                .filter(edges -> edges.size() == 2)
                .map(edges -> new PassBand(edges.get(0), edges.get(1)));
    }

    @SuppressWarnings("OptionalMapToOptional") // The outer says that the text parses, the inner that it is not none.
    static Optional<Optional<Transducer>> response(String text) {
        if (text.equalsIgnoreCase("none")) {
            return Optional.of(Optional.empty());
        }
        return list(text, ":", Syntax::number)
                .filter(parts -> parts.size() == 2 || parts.size() == 3)
                .map(parts -> Optional.of(Transducer.gaussian(parts.get(0), parts.get(1))
                        .withPhase(parts.size() == 3 ? Math.toRadians(parts.get(2)) : 0)));
    }

    static Optional<Waves> waves(String text) {
        return either(text, "3d", "2d").map(slice -> slice ? Waves.SLICE : Waves.GRID);
    }

    static Optional<Boolean> either(String text, String yes, String no) {
        return Stream.of(yes, no)
                .filter(text::equalsIgnoreCase)
                .map(yes::equals)
                .findFirst();
    }

    static <E extends Enum<E>> Optional<E> word(Class<E> type, String text) {
        return Stream.of(type.getEnumConstants())
                .filter(constant -> constant.name().replace('_', '-').equalsIgnoreCase(text))
                .findFirst();
    }

    static Optional<List<DataAxis>> axes(String text) {
        return list(
                text,
                ",",
                name -> word(
                        DataAxis.class,
                        name.strip()
                                .toLowerCase(Locale.ROOT)
                                .replaceFirst("s$", "")
                                .replaceFirst("^sample$", "time")
                                .replaceFirst("^(channel|element)$", "detector")));
    }

    static Optional<Range> range(String text, boolean stepped) {
        Matcher range = RANGE.matcher(text);
        if (!range.matches() || (!stepped && range.group(4) != null)) {
            return Optional.empty();
        }
        String last = range.group(2) == null ? range.group(1) : range.group(3);
        return Optional.of(new Range(
                Integer.parseInt(range.group(1)),
                last == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(last)),
                Integer.parseInt(Objects.requireNonNullElse(range.group(4), "1"))));
    }

    static Optional<List<Integer>> channels(String text) {
        Function<String, Optional<List<Integer>>> run = part -> Optional.of(CHANNELS.matcher(part))
                .filter(Matcher::matches)
                .map(range -> IntStream.rangeClosed(
                                Integer.parseInt(range.group(1)),
                                Integer.parseInt(Objects.requireNonNullElse(range.group(2), range.group(1))))
                        .boxed()
                        .toList())
                .filter(channels -> !channels.isEmpty());
        return list(text, ",", run)
                .map(runs -> runs.stream().flatMap(List::stream).toList());
    }

    private static <T> Optional<List<T>> list(String text, String separator, Function<String, Optional<T>> item) {
        List<Optional<T>> items = Stream.of(text.split(separator, -1)).map(item).toList();
        return items.contains(Optional.<T>empty())
                ? Optional.empty()
                : Optional.of(items.stream().map(Optional::orElseThrow).toList());
    }

    /** Writes a value of a field so that it reads back the same. */
    static <T> String text(T value, String syntax) {
        if (value instanceof Double number) {
            return syntax.equals("DEG") ? degrees(number) : plain(number);
        } else if (value instanceof List<?> items) {
            return items.stream()
                    .map(item -> text(item, ""))
                    .collect(Collectors.joining(syntax.contains("[x") ? "x" : syntax.contains("[:") ? ":" : ","));
        } else if (value instanceof Optional<?> response) {
            return response.map(present -> text(present, "")).orElse("none");
        } else if (value instanceof Transducer response) {
            if (response.impulseResponse().isPresent()) {
                throw new InputException("A measured response has no text. Give it as a file.");
            }
            return plain(response.centreFrequency()) + ":" + plain(response.bandwidth()) + ":"
                    + degrees(response.constantPhase());
        } else if (value instanceof PassBand band) {
            return plain(band.low()) + ":" + plain(band.high());
        } else if (value instanceof Waves waves) {
            return waves == Waves.SLICE ? "3d" : "2d";
        } else if (value instanceof Boolean yes && syntax.contains("|")) {
            return syntax.split("\\|", -1)[yes ? 0 : 1];
        }
        return String.valueOf(value).toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String plain(double number) {
        return Double.toString(number).replace('E', 'e').replaceFirst("\\.0(?=e|$)", "");
    }

    /** Drops the dust that the way through radians leaves. */
    private static String degrees(double radians) {
        return plain(Math.rint(Math.toDegrees(radians) * 1e10) / 1e10);
    }
}
