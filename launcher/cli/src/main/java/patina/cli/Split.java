package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.batch.Slurm;
import patina.batch.SlurmQueue;
import patina.spi.InputException;

/**
 * How a command's work is split: not at all, through Slurm, or by hand with {@code --part} and {@code --merge}.
 *
 * @param parts the number of parts, if it is given
 * @param part the one part to do
 */
record Split(boolean slurm, Optional<Integer> parts, Optional<Integer> part, boolean merge) {
    static final List<Flag> FLAGS =
            List.of(Flag.SLURM, Flag.SLURM_OPTION, Flag.WAIT, Flag.PARTS_AT_ONCE, Flag.PARTS, Flag.PART, Flag.MERGE);

    /** Sites often limit an array to 1,000 tasks, and a user's waiting jobs to fewer. */
    private static final int USUAL_PARTS = 100;

    static Split of(Arguments arguments) {
        Split split = new Split(
                arguments.has(Flag.SLURM),
                arguments.integer(Flag.PARTS, 1),
                arguments.integer(Flag.PART, 0),
                arguments.has(Flag.MERGE));
        long ways = Stream.of(Flag.SLURM, Flag.PART, Flag.MERGE)
                .filter(arguments::has)
                .count();
        if (ways > 1 || (ways == 0 && split.parts.isPresent())) {
            throw new InputException("Work is split with one of --slurm, --part K and --merge, each beside --parts N.");
        } else if (!split.slurm
                && (arguments.has(Flag.SLURM_OPTION)
                        || arguments.has(Flag.WAIT)
                        || arguments.has(Flag.PARTS_AT_ONCE))) {
            throw new InputException("--slurm-option, --parts-at-once and --wait are for Slurm. Add --slurm.");
        } else if (split.part.filter(part -> part >= split.parts.orElse(0)).isPresent()) {
            throw new InputException("--part counts from 0 to one less than --parts N. Give both.");
        }
        return split;
    }

    /** Returns the flags that decide a result, for the record and for other processes. */
    static List<String> deciding(Arguments arguments) {
        return arguments.flagsWithout(Flag.of(List.of(Flag.SPLITTING), Flag.THREADS, Flag.QUIET, Flag.VERBOSE));
    }

    /** Returns the number of parts for so many pieces of work. */
    int count(int pieces) {
        return parts.orElse(Math.max(1, Math.min(USUAL_PARTS, pieces)));
    }

    /** Submits some of a command's parts and their merge, and says so. */
    static void submit(
            Arguments arguments,
            Session session,
            List<String> command,
            List<Integer> parts,
            Path folder,
            SlurmQueue queue)
            throws IOException {
        List<String> options = Stream.concat(
                        arguments.text(Flag.THREADS).map(threads -> "--cpus-per-task=" + threads).stream(),
                        arguments.all(Flag.SLURM_OPTION).stream())
                .toList();
        session.print(new Slurm(folder, command, options, queue)
                .submit(parts, arguments.integer(Flag.PARTS_AT_ONCE, 1), arguments.has(Flag.WAIT)));
    }
}
