package patina.scan;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.saved.SetupJson;
import patina.spi.FloatArray;
import patina.spi.InputException;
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
    record Recorded(Setup setup, List<StackAxis> axes, Provenance provenance) {
        static Recorded parse(String provenance) {
            JsonObject json = JsonParser.parseString(provenance).getAsJsonObject();
            return new Recorded(
                    SetupJson.inProvenance(provenance),
                    Stream.of(
                                    new StackAxis(StackAxis.TIME, "s", List.of()),
                                    new StackAxis(StackAxis.WAVELENGTH, "nm", List.of()),
                                    new StackAxis(StackAxis.POSITION, "mm", List.of()),
                                    new StackAxis(StackAxis.POSITION_DELAY, "s", List.of()),
                                    new StackAxis(StackAxis.POSITION_TIME, "s", List.of()),
                                    new StackAxis(StackAxis.TRANSMISSION, "share", List.of()))
                            .filter(axis -> json.has(axis.key()))
                            .map(axis -> new StackAxis(
                                    axis.name(),
                                    axis.unit(),
                                    List.of(new Gson().fromJson(json.get(axis.key()), Double[].class))))
                            .toList(),
                    Provenance.parse(json));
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
        check(output);
        return output;
    }

    /** Refuses an output that the format cannot hold. */
    public void check(Output output) {
        writer.objection(output).ifPresent(reason -> {
            throw new InputException(
                    "The format %s cannot take this output: %s. Choose another ending.", writer.name(), reason);
        });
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

    /** Returns the nearest folder above it that is there. */
    public Path existingFolder() {
        return Stream.iterate(path.toAbsolutePath(), Objects::nonNull, Path::getParent)
                .filter(Files::isDirectory)
                .findFirst()
                .orElseThrow();
    }
}
