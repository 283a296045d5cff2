package patina.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import patina.saved.Weights;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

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

    private static void run(Arguments flags, Session session) {
        String reference = flags.operands().get(0);
        if (reference.endsWith(".safetensors")) {
            describe(Weights.read(Path.of(reference)), session);
            return;
        }
        try (InputFile file = new InputFile(reference, session.plugins())) {
            session.print(file.path + " (" + file.format + ")");
            List<StoredArray> largestFirst = file.arrays().stream()
                    .sorted(Comparator.comparingDouble(array ->
                            -Arrays.stream(array.shape()).asDoubleStream().reduce(1, (a, b) -> a * b)))
                    .toList();
            largestFirst.stream()
                    .limit(MOST_LISTED)
                    .forEach(array -> session.print(String.format(
                            "  %-40s %s %s",
                            TextTable.printable(array.name()), FloatArray.describe(array.shape()), array.type())));
            if (largestFirst.size() > MOST_LISTED) {
                session.print("  and " + (largestFirst.size() - MOST_LISTED) + " smaller arrays");
            }
            try {
                describe(new Measurement(file, flags, session), session);
            } catch (InputException open) {
                session.print("Still needed: " + open.getMessage());
            }
        }
    }

    private static void describe(Measurement measurement, Session session) {
        session.print("Data: " + TextTable.printable(measurement.array.name()) + ", " + measurement.frames.size()
                + " frames of " + FloatArray.describe(measurement.frames.frameShape()) + " (time by detectors)");
        if (!measurement.wavelengths.isEmpty()) {
            session.print("Wavelengths: "
                    + measurement.wavelengths.stream()
                            .map(metres -> String.format(Locale.ROOT, "%.0f nm", metres * 1e9))
                            .collect(Collectors.joining(", ")));
        }
        List<String> missing = measurement.setupFlags.missing();
        if (missing.isEmpty()) {
            session.print("Setup: " + measurement.setupFlags.forData(measurement.frames.frameShape()));
        }
        session.print("Still needed: " + (missing.isEmpty() ? "nothing" : String.join(", ", missing)));
    }

    private static void describe(Weights weights, Session session) {
        session.print("Components: " + weights.architecture().components());
        session.print("Settings: " + weights.architecture().settings());
        session.print("Setup: " + weights.setup());
        weights.notes().forEach((key, value) -> session.print(key + ": " + value));
    }
}
