package patina.batch;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.ScanOptions;
import patina.saved.JsonText;
import patina.spi.InputException;
import patina.spi.Monitor;

/**
 * The process that reconstructs a study's scans, one after another. It reads each as a line of JSON, and answers with a
 * line that holds its {@link Outcome}. So the start of a JVM is paid for once, and a native crash costs one scan.
 *
 * @param recipe the digest of the options and the choice
 *
 * @param command what the outputs record
 */
public record Worker(
        Path folder,
        String recipe,
        Optional<Plan> plan,
        ScanOptions options,
        Choice choice,
        Analysis analysis,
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
                Optional<Outcome> known = new Records(folder).withImages(scan, recipe);
                outcome = analysed(patina, scan, known.isPresent() ? known.get() : reconstruct(patina, scan, input));
            } catch (CancellationException stopped) {
                throw stopped;
            } catch (IOException | RuntimeException e) {
                outcome = Outcome.failure(input, recipe, reason(e));
            }
            out.accept("\n" + MARK + line(outcome));
        }
    }

    private static String reason(Exception failure) {
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                .strip()
                .lines()
                .reduce("failed", (first, last) -> last);
    }

    static Monitor noting(Set<String> notes) {
        return new Monitor() {
            @Override
            public void note(String message) {
                notes.add(message);
            }

            @Override
            public void routine(String message) {}
        };
    }

    private Outcome reconstruct(Patina patina, ScanEntry scan, Outcome.Input input) throws IOException {
        long start = System.nanoTime();
        Set<String> notes = new LinkedHashSet<>();
        try (ScanFile file = patina.scan(scan.reference(), plan, options, noting(notes));
                ScanReconstructor reconstructor = file.reconstructor(choice)) {
            Reconstruction first = reconstructor.reconstruct(0, 0);
            ScanReconstructor.Written written = reconstructor.write(
                    folder.resolve(ScanEntry.outputsOf(scan.name()).get(0)), command);
            return new Outcome(
                    Outcome.VERSION,
                    input,
                    recipe,
                    "",
                    Map.of(),
                    written.shape().stream().map(String::valueOf).collect(Collectors.joining(" x ")),
                    written.solver(),
                    written.meanResidual(),
                    written.worstResidual(),
                    (System.nanoTime() - start) * 1e-9,
                    List.copyOf(notes),
                    Base64.getEncoder().encodeToString(Thumbnail.of(first.image(), first.shape())),
                    Analysis.Result.NONE);
        }
    }

    /** Images whose analysis fails are kept for the next call. */
    private Outcome analysed(Patina patina, ScanEntry scan, Outcome images) {
        List<String> outputs = ScanEntry.outputsOf(scan.name());
        if (analysis.absorbers().isEmpty()) {
            return images.with(Analysis.Result.NONE, sizes(outputs.subList(0, 1)), "");
        }
        try {
            Path unmixed = folder.resolve(outputs.get(1));
            Analysis.Result result = analysis.run(
                    patina,
                    scan,
                    folder.resolve(outputs.get(0)),
                    unmixed,
                    new Records(folder).table(scan.name()),
                    command);
            return images.with(result, sizes(Files.exists(unmixed) ? outputs : outputs.subList(0, 1)), "");
        } catch (IOException | InputException e) {
            return images.with(Analysis.Result.NONE, sizes(outputs.subList(0, 1)), reason(e));
        }
    }

    private Map<String, Long> sizes(List<String> outputs) {
        return outputs.stream()
                .collect(Collectors.toMap(
                        name -> name, name -> folder.resolve(name).toFile().length()));
    }
}
