package patina.viewer;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.options.ScanOptions;
import patina.spi.InputException;
import patina.spi.Setting;

/** The form for a scan's setup. It speaks in a lab's words and units, and translates to and from the flags. */
final class SetupForm {
    private static final Pattern FLAG =
            Pattern.compile("--([a-z][a-z-]*[a-z])(?: (?:[A-Z][A-Za-z]*|X,Y)(?![a-zA-Z]))?");

    private static final List<String> FLAT = List.of("", "line", "plane");
    private static final List<String> RING = List.of("", "ring");

    static final List<Entry> ENTRIES = List.of(
            Entry.choice(
                    "sensor",
                    "Sensor",
                    new Setting("line", "a line"),
                    new Setting("ring", "a ring or an arc"),
                    new Setting("plane", "a plane")),
            Entry.number("sampling-rate", "Sampling rate", "MHz", "40", 6, 0.1, 1e4),
            Entry.number("dt", "Time step", "ns", "25", -9, 0.1, 1e4),
            Entry.number("pitch", "Pitch", "mm", "0.3", -3, 1e-3, 20).onlyFor(FLAT),
            Entry.number("pitch-x", "Other pitch along x", "mm", "0.108", -3, 1e-3, 20)
                    .onlyFor(List.of("plane")),
            Entry.number("radius", "Radius", "mm", "40", -3, 0.5, 500).onlyFor(RING),
            Entry.number("arc", "Arc", "degrees", "270", 0, -360, 360).onlyFor(RING),
            Entry.number("start-angle", "First angle", "degrees", "0", 0, -360, 360)
                    .onlyFor(RING),
            Entry.text("detectors", "Detectors", "", "128 or 64x64"),
            Entry.choice(
                    "order",
                    "Order in a frame",
                    new Setting("time-detector", "time, then detectors"),
                    new Setting("detector-time", "detectors, then time")),
            Entry.text("axes", "The array's axes", "", "x,y,time"),
            Entry.choice(
                    "waves",
                    "Sound spreads",
                    new Setting("3d", "in 3D, as measured"),
                    new Setting("2d", "in 2D, as simulated")),
            Entry.text("size", "Image size", "pixels", "256x256"),
            Entry.number("pixel", "Pixel", "mm", "0.1", -3, 1e-3, 10),
            Entry.number("centre", "Image centre", "mm", "0, 10", -3, -1e3, 1e3));

    private SetupForm() {}

    /**
     * One field.
     *
     * @param name its flag
     * @param choices its values with their words, if it is a list
     * @param sensors the sensors that it is for, where the empty one is the file's own; none stands for all
     * @param scale how it becomes a flag's value, if it holds numbers
     */
    record Entry(
            String name,
            String label,
            String unit,
            String example,
            List<Setting> choices,
            List<String> sensors,
            List<Scale> scale) {
        static Entry text(String name, String label, String unit, String example) {
            return new Entry(name, label, unit, example, List.of(), List.of(), List.of());
        }

        static Entry choice(String name, String label, Setting... choices) {
            return new Entry(name, label, "", "", List.of(choices), List.of(), List.of());
        }

        static Entry number(
                String name, String label, String unit, String example, int power, double least, double most) {
            return new Entry(name, label, unit, example, List.of(), List.of(), List.of(new Scale(power, least, most)));
        }

        Entry onlyFor(List<String> kinds) {
            return new Entry(name, label, unit, example, choices, kinds, scale);
        }

        /** Returns what was typed as the flag's value. */
        String flagValue(String typed) {
            if (!choices.isEmpty()
                    && choices.stream().noneMatch(choice -> choice.key().equals(typed))) {
                throw fault("has no choice '" + typed + "'");
            }
            return scale.stream()
                    .findFirst()
                    .map(range -> Stream.of(example.contains(",") ? typed.split(",", -1) : new String[] {typed})
                            .map(number -> inSi(number.strip(), range))
                            .collect(Collectors.joining(",")))
                    .orElse(typed);
        }

        private String inSi(String number, Scale range) {
            if (!number.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")) {
                throw fault("takes a number in " + unit + " with a decimal point, such as " + example);
            }
            BigDecimal value = new BigDecimal(number);
            if (value.doubleValue() < range.least || value.doubleValue() > range.most) {
                throw fault("is in " + unit + ", and must lie between " + Labels.brief(range.least) + " and "
                        + Labels.brief(range.most));
            }
            return value.scaleByPowerOfTen(range.power).toPlainString();
        }

        private Guard.Refusal fault(String what) {
            return new Guard.Refusal(400, quoted() + " " + what + ".", List.of(name));
        }

        private String quoted() {
            return "“" + label + "”";
        }
    }

    /** A unit as a power of ten of SI's, and the values in it that a scanner may have. */
    record Scale(int power, double least, double most) {}

    /** Returns the options of the fields that were filled in. */
    static ScanOptions options(List<Setting> typed) {
        List<Setting> flags = typed.stream()
                .map(each -> new Setting(
                        each.key(),
                        entry(each.key())
                                .orElseThrow(() -> new InputException("The form has no field '%s'.", each.key()))
                                .flagValue(each.value())))
                .toList();
        return Tuning.options(flags);
    }

    /** Returns a message about flags with the fields' labels in their place. */
    static String inWords(String message) {
        return FLAG.matcher(message)
                .replaceAll(flag -> Matcher.quoteReplacement(
                        entry(flag.group(1)).map(Entry::quoted).orElse(flag.group())));
    }

    /** Returns the fields that a message names. */
    static List<String> named(String message) {
        return FLAG.matcher(message)
                .results()
                .map(flag -> flag.group(1))
                .filter(name -> entry(name).isPresent())
                .distinct()
                .toList();
    }

    /** Returns the fields that a message asks for, without the alternatives that it has in brackets. */
    static List<String> needed(String message) {
        return named(message.replaceAll("\\(or [^)]*\\)", ""));
    }

    /** Blames those changed fields that a refusal names. If it names none of them, all that were changed share the blame with those that it does name. */
    static Guard.Refusal blame(InputException refusal, List<Setting> typed, List<Setting> before) {
        String message = Reply.message(refusal);
        List<String> changed = typed.stream()
                .filter(each -> !before.contains(each))
                .map(Setting::key)
                .toList();
        List<String> blamed = changed.stream().filter(named(message)::contains).toList();
        if (!blamed.isEmpty()) {
            return new Guard.Refusal(400, inWords(message), blamed);
        }
        return new Guard.Refusal(
                400,
                inWords(message)
                        + (changed.isEmpty()
                                ? ""
                                : changed.stream()
                                        .flatMap(name -> entry(name).map(Entry::quoted).stream())
                                        .collect(Collectors.joining(", ", " You changed ", "."))),
                Stream.concat(changed.stream(), needed(message).stream()).toList());
    }

    private static Optional<Entry> entry(String name) {
        return ENTRIES.stream().filter(entry -> entry.name.equals(name)).findFirst();
    }
}
