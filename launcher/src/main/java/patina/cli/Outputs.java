package patina.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.host.Installation;
import patina.host.Plugins;
import patina.saved.Architecture;
import patina.saved.SetupJson;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.storage.AtomicFile;

/** Chooses writers, and keeps outputs off inputs. */
final class Outputs {
    private static final List<Flag> INPUT_FLAGS =
            List.of(Flag.SETUP, Flag.SENSOR, Flag.SOUND_SPEED, Flag.DENSITY, Flag.WEIGHTS, Flag.INIT);

    /** Feeds a sink. */
    @FunctionalInterface
    interface Producer {
        void produce(FrameSink sink) throws IOException;
    }

    private Outputs() {}

    /** Refuses an output that is one of the call's inputs, under any name. */
    static void protect(Path output, Arguments arguments) throws IOException {
        for (String reference : Stream.concat(
                        arguments.operands().stream(),
                        INPUT_FLAGS.stream().flatMap(flag -> arguments.all(flag).stream()))
                .toList()) {
            Path input = InputFile.pathOf(reference);
            if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
                throw new InputException(
                        "The output %s is also an input, which is never overwritten. Choose another name.", output);
            }
        }
    }

    /** Returns the writer for a file's ending, having checked that the file is no input. */
    static DataWriter writerFor(Path file, Arguments arguments, Plugins plugins) throws IOException {
        protect(file, arguments);
        return Formats.writerFor(file, plugins);
    }

    /** Writes a file atomically. */
    static void write(Path file, DataWriter writer, Output output, Producer producer) throws IOException {
        writer.objection(output).ifPresent(reason -> {
            throw new InputException(
                    "The format %s cannot take this output: %s. Choose another ending.", writer.name(), reason);
        });
        AtomicFile.write(file, temporary -> {
            try (FrameSink sink = writer.create(temporary, output)) {
                producer.produce(sink);
                sink.finish();
            }
        });
    }

    /** Returns the record of how an output was made. It is ASCII, so that every format can hold it. */
    static String provenance(Arguments arguments, Setup setup, Architecture architecture, Optional<String> weights) {
        JsonObject json = new JsonObject();
        json.addProperty("format_version", 1);
        json.addProperty("patina", Installation.version());
        json.addProperty("command", arguments.commandLine());
        architecture.components().forEach(component -> json.addProperty(component.key(), component.value()));
        json.add(
                "settings",
                new Gson()
                        .toJsonTree(architecture.settings().stream()
                                .map(Setting::toString)
                                .toList()));
        weights.ifPresent(source -> json.addProperty("weights", source));
        json.add("setup", JsonParser.parseString(SetupJson.write(setup)));
        return json.toString()
                .chars()
                .mapToObj(c -> c < 127 ? Character.toString(c) : String.format("\\u%04x", c))
                .collect(Collectors.joining());
    }
}
