package patina.batch;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The supervisor's end of a {@link Worker}. The process starts when it is first needed, and again after it has died. */
final class WorkerProcess implements AutoCloseable {
    private final List<String> command;
    private volatile @Nullable Process process;

    WorkerProcess(List<String> command) {
        this.command = command;
    }

    /** Returns the worker's answer, or a failure that says how it died. */
    Outcome run(ScanEntry scan, String recipe) throws IOException {
        Process worker = process;
        if (worker == null || !worker.isAlive()) {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            // A crash is reported in the study's table, and not by a file in whatever folder this is.
            builder.environment()
                    .merge(
                            "JAVA_OPTS",
                            "-XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash",
                            (own, quiet) -> quiet + " " + own);
            worker = builder.start();
            process = worker;
        }
        String last = "";
        try {
            worker.getOutputStream().write((Worker.line(scan) + "\n").getBytes(StandardCharsets.US_ASCII));
            worker.getOutputStream().flush();
            BufferedReader answers = worker.inputReader(StandardCharsets.UTF_8);
            for (String line = answers.readLine(); line != null; line = answers.readLine()) {
                if (line.startsWith(Worker.MARK) && line.endsWith("}")) {
                    return new Gson().fromJson(line.substring(Worker.MARK.length()), Outcome.class);
                }
                last = line.isBlank() ? last : " " + line;
            }
        } catch (IOException died) {
            end(worker, ProcessHandle::destroyForcibly);
        }
        int code = worker.onExit().join().exitValue();
        return Outcome.failure(
                Outcome.Input.of(scan),
                recipe,
                "Its process ended with " + (code > 128 ? "signal " + (code - 128) : "exit code " + code) + "." + last);
    }

    /** Asks the process to stop, from any thread. */
    void stop() {
        Optional.ofNullable(process).ifPresent(worker -> end(worker, ProcessHandle::destroy));
    }

    /** On Windows the process is the shell that runs the script, and Java is its child. */
    private static void end(Process worker, Consumer<ProcessHandle> signal) {
        Stream.concat(worker.descendants(), Stream.of(worker.toHandle()))
                .toList()
                .forEach(signal);
    }

    @Override
    public void close() {
        Optional.ofNullable(process).ifPresent(worker -> {
            try {
                worker.getOutputStream().close();
            } catch (IOException died) {
                end(worker, ProcessHandle::destroy);
            }
            worker.onExit().join();
        });
    }
}
