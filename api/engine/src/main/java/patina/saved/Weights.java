package patina.saved;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.storage.AtomicFile;

/**
 * A weights file. A checkpoint is one with more tensors, for the optimiser, and more notes.
 *
 * @param architecture the solver, operators and networks that they were trained with
 * @param setup the setup that they were trained for
 * @param notes how they were made: at least {@link #COMMAND}
 * @param tensors the parameters by name
 */
public record Weights(
        Architecture architecture, Setup setup, Map<String, String> notes, Map<String, FloatArray> tensors) {

    /** The note that holds the commands that made the weights, one to a line. */
    public static final String COMMAND = "command";

    private static final String FORMAT = "patina-weights";

    /** Reads a file, or throws an {@link InputException} that names it. */
    public static Weights read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    "There is no weights file %s. Give a .safetensors file from 'patina train'.", file);
        }
        try {
            return parse(Files.readAllBytes(file));
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Reads a resource of a bundle. */
    public static Weights read(URL resource) {
        try (InputStream in = resource.openStream()) {
            return parse(in.readAllBytes());
        } catch (IOException e) {
            throw unreadable(resource.getPath(), e);
        }
    }

    private static InputException unreadable(String name, IOException cause) {
        return new InputException(
                        "Cannot use the weights %s: %s. Give a file from 'patina train'.", name, cause.getMessage())
                .causedBy(cause);
    }

    private static Weights parse(byte[] bytes) throws IOException {
        Safetensors file = Safetensors.parse(bytes);
        Map<String, String> notes = new LinkedHashMap<>(file.metadata());
        if (!FORMAT.equals(notes.remove("format"))) {
            throw new IOException("Patina did not write it");
        }
        String version = notes.remove("format_version");
        if (!SetupJson.reads(version)) {
            throw new IOException("its format version " + version + " needs a newer Patina");
        }
        try {
            Architecture architecture =
                    new Architecture(split(notes.remove("components")), split(notes.remove("settings")));
            return new Weights(
                    architecture, SetupJson.read(Objects.requireNonNull(notes.remove("setup"))), notes, file.tensors());
        } catch (RuntimeException e) {
            throw new IOException("its metadata is damaged", e);
        }
    }

    /** Writes the file atomically. */
    public void write(Path file) throws IOException {
        Map<String, String> metadata = new LinkedHashMap<>();
        metadata.put("format", FORMAT);
        metadata.put("format_version", Integer.toString(SetupJson.version(setup)));
        metadata.put("components", join(architecture.components()));
        metadata.put("settings", join(architecture.settings()));
        metadata.put("setup", SetupJson.write(setup));
        metadata.putAll(new TreeMap<>(notes));
        AtomicFile.write(file, new Safetensors(metadata, tensors).toBytes());
    }

    private static String join(List<Setting> settings) {
        return settings.stream().map(Setting::toString).collect(Collectors.joining("\n"));
    }

    private static List<Setting> split(@Nullable String text) {
        return Objects.requireNonNull(text).lines().map(Setting::parse).toList();
    }
}
