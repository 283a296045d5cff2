package patina.batch;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import patina.embed.Absorbers;
import patina.embed.Choice;
import patina.embed.ImageFile;
import patina.embed.Patina;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.ScanOptions;
import patina.saved.JsonText;
import patina.spi.Monitor;

/**
 * The process that reconstructs a study's scans, one after another. It reads each as a line of JSON, and answers with a
 * line that holds its {@link Outcome}. So the start of a JVM is paid for once, and a native crash costs one scan.
 *
 * @param recipe the digest of all that follows
 * @param absorbers what to unmix each scan's images into, if anything
 * @param nanometres the wavelengths for that, or an empty list for the scans' own
 * @param command what the outputs record
 */
public record Worker(
        Path folder,
        String recipe,
        ScanOptions options,
        Choice choice,
        Optional<Absorbers> absorbers,
        List<Double> nanometres,
        String command) {
    /** Tells an answer from whatever a library prints. */
    static final String MARK = "@patina ";

    /** Text goes as ASCII, whatever the locale's encoding is. */
    static String line(Record value) {
        return JsonText.ascii(new Gson().toJson(value));
    }

    /** Serves until the input ends. */
    public void serve(Patina patina, InputStream in, Consumer<String> out) throws IOException {
        // Without its supervisor, nobody would hear of this scan.
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit()
                .thenRun(() -> System.exit(1))
                .exceptionally(failure -> null));
        BufferedReader requests = new BufferedReader(new InputStreamReader(in, StandardCharsets.US_ASCII));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            ScanEntry scan = new Gson().fromJson(request, ScanEntry.class);
            Outcome.Input input = Outcome.Input.of(scan);
            Outcome outcome;
            try {
                outcome = reconstruct(patina, scan, input);
            } catch (CancellationException stopped) {
                throw stopped;
            } catch (IOException | RuntimeException e) {
                outcome = Outcome.failure(
                        input,
                        recipe,
                        Objects.requireNonNullElse(e.getMessage(), e.toString())
                                .strip()
                                .lines()
                                .reduce("failed", (first, last) -> last));
            }
            out.accept("\n" + MARK + line(outcome));
        }
    }

    private Outcome reconstruct(Patina patina, ScanEntry scan, Outcome.Input input) throws IOException {
        long start = System.nanoTime();
        Set<String> notes = new LinkedHashSet<>();
        Monitor monitor = new Monitor() {
            @Override
            public void note(String message) {
                notes.add(message);
            }

            @Override
            public void routine(String message) {}
        };
        List<Path> outputs = new ArrayList<>(List.of(folder.resolve(scan.name() + ".h5")));
        try (ScanFile file = patina.scan(scan.reference(), options, monitor);
                ScanReconstructor reconstructor = file.reconstructor(choice)) {
            Reconstruction first = reconstructor.reconstruct(0, 0);
            ScanReconstructor.Written written = reconstructor.write(outputs.get(0), command);
            if (absorbers.isPresent()) {
                outputs.add(folder.resolve(scan.name() + ScanEntry.UNMIXED + ".h5"));
                try (ImageFile images =
                        patina.images(outputs.get(0).toString(), nanometres, Optional.empty(), monitor)) {
                    images.unmix(absorbers.get(), outputs.get(1), Optional.empty(), command);
                }
            }

            return new Outcome(
                    Outcome.VERSION,
                    input,
                    recipe,
                    "",
                    outputs.stream()
                            .collect(Collectors.toMap(path -> path.getFileName().toString(), path -> path.toFile()
                                    .length())),
                    written.shape().stream().map(String::valueOf).collect(Collectors.joining(" x ")),
                    written.solver(),
                    written.meanResidual(),
                    written.worstResidual(),
                    (System.nanoTime() - start) * 1e-9,
                    List.copyOf(notes),
                    Base64.getEncoder().encodeToString(Thumbnail.of(first.image(), first.shape())));
        }
    }
}
