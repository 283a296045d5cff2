package patina.batch;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import patina.spi.InputException;
import patina.spi.Monitor;

/**
 * The jobs that were handed to Slurm for one output, so that no part is queued twice.
 *
 * @param file a line for each job: its number, and in a federation its cluster after a semicolon
 */
public record SlurmQueue(Path file) {
    static final String JOB = "\\d+(;[\\w.-]+)?";

    void add(String job) throws IOException {
        Files.writeString(file, job + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** Refuses to go on while one of the jobs waits or runs, and otherwise forgets them. */
    public void requireEmpty(Monitor monitor) throws IOException {
        if (!Files.exists(file)) {
            return;
        }
        List<String> queued = new ArrayList<>();
        for (String job : Files.readAllLines(file)) {
            if (job.matches(JOB) && isQueued(job, monitor)) {
                queued.add(job.replaceFirst(";.*", ""));
            }
        }
        if (!queued.isEmpty()) {
            throw new InputException(
                    "Slurm still has %s %s for this output, so nothing was started. Wait for that, or cancel it with 'scancel %s'.",
                    queued.size() == 1 ? "job" : "jobs", String.join(" and ", queued), String.join(" ", queued));
        }
        Files.deleteIfExists(file);
    }

    private boolean isQueued(String job, Monitor monitor) throws IOException {
        String number = job.replaceFirst(";.*", "");
        List<String> words = new ArrayList<>(List.of("squeue", "--noheader", "--format=%F", "--jobs=" + number));
        if (job.contains(";")) {
            words.add("--clusters=" + job.replaceFirst(".*;", ""));
        }
        Process process;
        try {
            process = new ProcessBuilder(words).redirectErrorStream(true).start();
        } catch (IOException absent) {
            monitor.note("Warning: without squeue it is not known whether Slurm's job " + number + " has ended.");
            return false;
        }
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        // Slurm forgets a job some minutes after its end.
        if (process.onExit().join().exitValue() != 0 && !said.contains("Invalid job id")) {
            throw new InputException(
                    "squeue cannot tell whether job %s has ended: %s%nTry again, or delete %s if it has.",
                    number, said, file);
        }
        return said.lines().anyMatch(line -> line.strip().matches(number + "(\\D.*)?"));
    }
}
