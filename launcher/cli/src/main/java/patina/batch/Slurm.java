package patina.batch;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.spi.InputException;
import patina.storage.AtomicFile;
import patina.storage.Shell;

/**
 * Hands a command's parts to Slurm as an array job, and its merge as a job that follows however they end. Scheduling and
 * retries are Slurm's.
 *
 * @param folder where the scripts and their logs go
 * @param command the command, to which {@code --part K} or {@code --merge} is added
 * @param options the site's options for {@code sbatch}, which both jobs get
 * @param queue where the jobs' numbers are kept
 */
public record Slurm(Path folder, List<String> command, List<String> options, SlurmQueue queue) {
    /** Options with which sbatch would not print the job's number, or would queue nothing. It takes any clear start of a name. */
    private static final String SILENCING = "--qu(i(et?)?)?|-[HOksv]*Q.*|--tes[a-z-]*";
    /** Slurm tells a job of its cores and its memory in MB even where it does not enforce them. A memory of 0 is the whole node's. */
    private static final String LIMITS =
            """
threads=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
memory=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * threads))}
if [ "$memory" -gt 0 ]; then export JAVA_OPTS="-XX:MaxRAM=${memory}m $JAVA_OPTS"; fi
""";

    /** Submits both jobs, and returns a line that names them. With {@code wait}, it returns once the merge has ended. */
    public String submit(List<Integer> parts, Optional<Integer> atOnce, boolean wait) throws IOException {
        options.stream().filter(option -> option.matches(SILENCING)).findFirst().ifPresent(option -> {
            throw new InputException(
                    "With '%s', sbatch does not name its job, so no merge could follow it. Drop that option.", option);
        });
        options.stream()
                .filter(option -> !option.startsWith("-") || option.matches("(--array|-a|--wrap|--wait$|-W).*"))
                .findFirst()
                .ifPresent(option -> {
                    throw new InputException(
                            "'%s' is no option to pass to sbatch. Write each as --slurm-option=--time=30; Patina sets --array itself, and has --wait and --parts-at-once.",
                            option);
                });
        Optional<String> array = Optional.empty();
        if (!parts.isEmpty()) {
            array = Optional.of(sbatch(
                    List.of("--job-name=patina", "--output=part-%a.log"),
                    List.of("--array=" + parts.stream().map(String::valueOf).collect(Collectors.joining(","))
                            + atOnce.map(most -> "%" + most).orElse("")),
                    script("part.sh", "--part \"$SLURM_ARRAY_TASK_ID\"")));
        }
        List<String> following = Stream.concat(
                        array.map(job -> "--dependency=afterany:" + job).stream(),
                        Stream.of("--wait").filter(flag -> wait))
                .toList();
        String merge;
        try {
            merge = sbatch(
                    List.of("--job-name=patina-merge", "--output=merge.log"), following, script("merge.sh", "--merge"));
        } catch (InputException refused) {
            throw array.map(job -> new InputException(
                                    "%s%nJob %s with the parts is queued all the same. Once it has ended, run %s to merge them; or cancel it with 'scancel %s'.",
                                    refused.getMessage(),
                                    job,
                                    Shell.command(List.of(
                                            "sh", folder.resolve("merge.sh").toString())),
                                    job)
                            .causedBy(refused))
                    .orElse(refused);
        }
        return array.map(job -> "Job " + job + " has " + parts.size() + " parts, and job " + merge + " merges them.")
                        .orElse("Every part is done, and job " + merge + " merges them.")
                + " Their logs go to " + folder + ".";
    }

    /** Every word is quoted, and none stands in a line that Slurm reads. */
    private Path script(String name, String last) throws IOException {
        Path script = folder.resolve(name).toAbsolutePath();
        AtomicFile.write(
                script,
                ("#!/bin/sh\nset -e\n" + LIMITS + "cd "
                                + Shell.quoted(Path.of("").toAbsolutePath().toString()) + "\nexec "
                                + Shell.command(command) + " --threads \"$threads\" " + last + "\n")
                        .getBytes(Charset.forName(System.getProperty("native.encoding"))));
        return script;
    }

    /** The site's options may replace the usual ones, but not the fixed. Returns the job's number. */
    private String sbatch(List<String> usual, List<String> fixed, Path script) throws IOException {
        List<String> words = Stream.of(
                        List.of("sbatch", "--parsable"), usual, options, fixed, List.of(script.toString()))
                .flatMap(List::stream)
                .toList();
        Process process;
        try {
            process = new ProcessBuilder(words)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw new InputException(
                            "--slurm needs Slurm's sbatch on the PATH. Run this on a cluster's login node, or drop --slurm.")
                    .causedBy(e);
        }
        List<String> said = new ArrayList<>();
        Optional<String> job = Optional.empty();
        // With --wait, the number comes long before the end, and the exit code is the job's own.
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                said.add(line);
                if (job.isEmpty() && line.matches(SlurmQueue.JOB)) {
                    queue.add(line);
                    job = Optional.of(line.replaceFirst(";.*", ""));
                }
            }
        }
        if (job.isEmpty() && process.onExit().join().exitValue() == 0) {
            throw new InputException(
                    "sbatch took %s, but did not name its job. Look for it with squeue before you call again. %s",
                    script.getFileName(), String.join("\n", said));
        }
        return job.orElseThrow(() -> new InputException(
                "Slurm did not take %s: %s",
                script.getFileName(), String.join("\n", said).strip()));
    }
}
