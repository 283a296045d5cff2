package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import patina.embed.FileSummary;
import patina.saved.TextTable;
import patina.saved.Weights;
import patina.spi.FloatArray;
import patina.spi.Position;
import patina.spi.io.StackAxis;

/** Says what a file holds, and what reconstructing it would still need. */
final class InfoCommand {
    static final Command COMMAND = new Command(
            "info",
            "FILE[:NAME]",
            "Show a file's arrays, its setup and the flags that it still needs",
            1,
            1,
            ReconstructCommand.DATA_FLAGS,
            InfoCommand::run);

    private static final int MOST_LISTED = 40;

    private InfoCommand() {}

    static String describe(List<Integer> shape) {
        return FloatArray.describe(shape.stream().mapToInt(Integer::intValue).toArray());
    }

    private static void run(Arguments arguments, Session session) throws IOException {
        String reference = arguments.operands().get(0);
        if (reference.endsWith(".safetensors")) {
            describe(Weights.read(Path.of(reference)), session);
            return;
        }
        FileSummary file = session.patina().inspect(reference, arguments.options());
        session.print(reference + " (" + file.format() + ")");
        file.arrays().stream()
                .sorted(Comparator.comparingDouble(array ->
                        -array.shape().stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b)))
                .limit(MOST_LISTED)
                .forEach(array -> session.print(String.format(
                        "  %-40s %s %s", TextTable.printable(array.name()), describe(array.shape()), array.type())));
        if (file.arrays().size() > MOST_LISTED) {
            session.print("  and " + (file.arrays().size() - MOST_LISTED) + " smaller arrays");
        }
        file.data().ifPresent(data -> session.print("Data: " + data));
        file.axes().forEach(axis -> describe(axis).ifPresent(session::print));
        file.setup().ifPresent(setup -> {
            Position centre = setup.placement().centre().times(1e3);
            session.print("Setup: " + setup);
            session.print(
                    String.format(Locale.ROOT, "Centre: (%.3f, %.3f, %.3f) mm", centre.x(), centre.y(), centre.z()));
            session.print("Applied: " + listed(file.applied()));
            session.print("Not applied: " + listed(file.notApplied()));
        });
        file.warnings().forEach(session::print);
        session.print("Still needed: " + TextTable.printable(file.stillNeeded().orElse("nothing")));
    }

    private static Optional<String> describe(StackAxis axis) {
        List<Double> values = axis.values();
        Function<String, String> each = format -> values.stream()
                .map(value -> String.format(Locale.ROOT, format, value))
                .collect(Collectors.joining(", "));
        return switch (axis.name()) {
            case StackAxis.TIME ->
                Optional.of(String.format(
                        Locale.ROOT,
                        "Frames: %d, from %.6g to %.6g s",
                        values.size(),
                        values.get(0),
                        values.get(values.size() - 1)));
            case StackAxis.WAVELENGTH -> Optional.of("Wavelengths: " + each.apply("%.0f nm"));
            case StackAxis.POSITION -> Optional.of("Position: " + each.apply("%.3f mm"));
            case StackAxis.TRANSMISSION -> Optional.of("Transmission of the water: " + each.apply("%.3f"));
            default -> Optional.empty();
        };
    }

    private static String listed(List<String> items) {
        return items.isEmpty() ? "nothing" : String.join("; ", items);
    }

    private static void describe(Weights weights, Session session) {
        session.print("Components: " + weights.architecture().components());
        session.print("Settings: " + weights.architecture().settings());
        session.print("Setup: " + weights.setup());
        weights.notes().forEach((key, value) -> session.print(key + ": " + value));
    }
}
