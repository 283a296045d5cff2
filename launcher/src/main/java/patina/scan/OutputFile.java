package patina.scan;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Installation;
import patina.host.Plugins;
import patina.host.Role;
import patina.saved.Architecture;
import patina.saved.JsonText;
import patina.saved.SetupJson;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.AtomicFile;

/** A file that is to be written. All that can be checked about it is checked before the work begins. */
public final class OutputFile {
    /** Fewer bytes than this are not worth a look at the disk. */
    private static final double LARGE = 1e8;

    private final Path path;
    private final DataWriter writer;

    /** Feeds a sink. */
    @FunctionalInterface
    public interface Producer {
        void produce(FrameSink sink) throws IOException;
    }

    /** What an output's record says of its images: their setup, their times and wavelengths as far as it has them, and how they were made. */
    record Recorded(Setup setup, List<StackAxis> axes, Origin origin) {
        static Recorded parse(String provenance) {
            JsonObject json = JsonParser.parseString(provenance).getAsJsonObject();
            return new Recorded(
                    SetupJson.inProvenance(provenance),
                    Stream.of(
                                    new StackAxis(StackAxis.TIME, "s", List.of()),
                                    new StackAxis(StackAxis.WAVELENGTH, "nm", List.of()))
                            .filter(axis -> json.has(axis.key()))
                            .map(axis -> new StackAxis(
                                    axis.name(),
                                    axis.unit(),
                                    List.of(new Gson().fromJson(json.get(axis.key()), Double[].class))))
                            .toList(),
                    new Origin(
                            json.has("solver") ? json.get("solver").getAsString() : "",
                            texts(json, "settings").stream().map(Setting::parse).toList(),
                            texts(json, "warnings")));
        }

        private static List<String> texts(JsonObject json, String key) {
            return json.has(key) ? List.of(new Gson().fromJson(json.get(key), String[].class)) : List.of();
        }
    }

    /** The solver that made some images or an empty text, the components' settings, and what was warned of. */
    public record Origin(String solver, List<Setting> settings, List<String> warnings) {
        /** Returns why the images must not be unmixed, if their solver is installed and says so. */
        public Optional<String> objectionToUnmixing(Plugins plugins) {
            String prefix = Role.SOLVER.key() + ".";
            List<Setting> own = settings.stream()
                    .filter(each -> each.key().startsWith(prefix))
                    .map(each -> new Setting(each.key().substring(prefix.length()), each.value()))
                    .toList();
            return plugins.all(Role.SOLVER).stream()
                    .filter(each -> each.name().equals(solver))
                    .findFirst()
                    .flatMap(each -> each.objectionToUnmixing(own));
        }
    }

    /** Finds the writer for the file's ending. The inputs are named as {@code FILE} or {@code FILE:NAME}. */
    public OutputFile(Path path, List<String> inputs, Plugins plugins) throws IOException {
        this.path = path;
        check(path, inputs);
        writer = Formats.writerFor(path, plugins);
    }

    /** Refuses a file that cannot be written, or that is one of the inputs under any name. */
    public static void check(Path output, List<String> inputs) throws IOException {
        for (String reference : inputs) {
            Path input = InputFile.pathOf(reference);
            if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
                throw new InputException(
                        "The output %s is also an input, which is never overwritten. Choose another name.", output);
            }
        }
        AtomicFile.check(output);
    }

    /** Describes the output, and refuses it if the format cannot hold it. */
    public Output describe(Output.Content content, Setup setup, int[] stack) {
        Output output = Output.of(path.getFileName().toString(), content, setup).withStack(stack);
        writer.objection(output).ifPresent(reason -> {
            throw new InputException(
                    "The format %s cannot take this output: %s. Choose another ending.", writer.name(), reason);
        });
        return output;
    }

    /** Writes the file atomically. */
    public void write(Output output, Producer producer) throws IOException {
        double bytes = (double) Float.BYTES * output.frames() * FloatArray.count(output.frameShape());
        double free = bytes < LARGE ? LARGE : (double) existingFolder().toFile().getUsableSpace();
        if (bytes > free && free > 0) {
            throw new InputException(
                    "%s would take %.1f GB, but its disk has %.1f GB free. Choose fewer --frames, or a smaller --size.",
                    path, bytes / 1e9, free / 1e9);
        }
        AtomicFile.write(path, temporary -> {
            try (FrameSink sink = writer.create(temporary, output)) {
                producer.produce(sink);
                sink.finish();
            }
        });
    }

    private Path existingFolder() {
        return Stream.iterate(path.toAbsolutePath(), Objects::nonNull, Path::getParent)
                .filter(Files::isDirectory)
                .findFirst()
                .orElseThrow();
    }

    /** Returns an output with the record of how it was made. That is ASCII, so that every format can hold it. */
    public static Output recorded(Output output, String command, Architecture architecture, Optional<String> weights) {
        return recorded(output, command, architecture, weights, List.of());
    }

    /** The same, with the warnings among some notes, so that whatever reads the output can repeat them. */
    public static Output recorded(
            Output output, String command, Architecture architecture, Optional<String> weights, List<String> notes) {
        Gson gson = new Gson();
        Setup setup = output.setup();
        JsonObject json = new JsonObject();
        json.addProperty("format_version", SetupJson.version(setup));
        json.addProperty("patina", Installation.version());
        json.addProperty("command", command);
        architecture.components().forEach(component -> json.addProperty(component.key(), component.value()));
        json.add(
                "settings",
                gson.toJsonTree(
                        architecture.settings().stream().map(Setting::toString).toList()));
        weights.ifPresent(source -> json.addProperty("weights", source));
        json.add(
                "warnings",
                gson.toJsonTree(
                        notes.stream().filter(Monitor::isWarning).distinct().toList()));
        json.add("setup", JsonParser.parseString(SetupJson.write(setup)));
        json.add("origin", gson.toJsonTree(output.origin()));
        json.add("axes", gson.toJsonTree(output.directions()));
        output.axes().forEach(axis -> json.add(axis.key(), gson.toJsonTree(axis.values())));
        if (!output.quantities().isEmpty()) {
            json.add("quantities", gson.toJsonTree(output.quantities()));
        }
        return output.withProvenance(JsonText.ascii(json.toString()));
    }
}
