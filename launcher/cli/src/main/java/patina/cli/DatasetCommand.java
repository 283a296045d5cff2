package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import patina.batch.SlurmQueue;
import patina.experiments.DatasetParts;
import patina.experiments.DatasetRecipe;
import patina.experiments.Training;
import patina.spi.InputException;
import patina.spi.Option;
import patina.storage.Shell;

/** Makes phantoms and simulates their data. */
final class DatasetCommand {
    static final Command COMMAND = new Command(
            "dataset",
            "[--retina DIR] [--synthetic N] [--shapes N] [--tissue N] -o DATASET",
            "Make a data set for training and scoring; the setup defaults to the paper's",
            0,
            0,
            Flag.of(List.of(
                    List.of(
                            Flag.OUTPUT,
                            Flag.RETINA,
                            Flag.PATCHES,
                            Flag.SYNTHETIC,
                            Flag.SHAPES,
                            Flag.TISSUE,
                            Flag.PHANTOMS),
                    List.of(Flag.REFINE, Flag.UNREFINED, Flag.SNR, Flag.SEED, Flag.FORWARD, Flag.SET),
                    Flag.GEOMETRY,
                    Split.FLAGS)),
            DatasetCommand::run);

    private static final int PAPER_PATCHES = 1600;
    private static final int FEWEST_PAIRS_PER_PART = 100;

    private DatasetCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Path output = arguments.path(Flag.OUTPUT);
        if (arguments.has(Flag.PATCHES) && !arguments.has(Flag.RETINA)) {
            throw new InputException("--patches counts what is cut from retinas. Add --retina DIR, or drop it.");
        }
        Stream<DatasetRecipe.Count> builtIn = Stream.of(
                new DatasetRecipe.Count(
                        "vessels", arguments.integer(Flag.SYNTHETIC, 0).orElse(0)),
                new DatasetRecipe.Count(
                        "shapes", arguments.integer(Flag.SHAPES, 0).orElse(0)),
                new DatasetRecipe.Count(
                        "tissue", arguments.integer(Flag.TISSUE, 0).orElse(0)));
        DatasetRecipe recipe = new DatasetRecipe(
                arguments.text(Flag.RETINA).map(Path::of),
                arguments.has(Flag.RETINA) ? arguments.integer(Flag.PATCHES, 1).orElse(PAPER_PATCHES) : 0,
                Stream.concat(builtIn, arguments.all(Flag.PHANTOMS).stream().map(DatasetCommand::count))
                        .toList(),
                arguments.text(Flag.REFINE).map(Option.integer(Flag.REFINE.toString(), 1, 1, 9, "")::parse),
                arguments.number(Flag.UNREFINED, 0, 1).orElse(0.0),
                arguments.number(Flag.SNR).orElse(DatasetRecipe.PAPER_SNR),
                arguments.seed());
        Split split = Split.of(arguments);
        List<String> flags = Split.deciding(arguments);
        int pairs = recipe.patches()
                + recipe.generated().stream()
                        .mapToInt(DatasetRecipe.Count::count)
                        .sum();
        DatasetParts parts = new DatasetParts(
                output, split.count(pairs / FEWEST_PAIRS_PER_PART), "patina dataset " + Shell.command(flags));
        if (split.slurm()) {
            // Wrong flags are refused here, and not in every task.
            Training.scanner(session.bench(), arguments.options());
            SlurmQueue queue = new SlurmQueue(parts.folder().resolve("slurm.jobs"));
            queue.requireEmpty(session.monitor());
            long before = output.toFile().lastModified();
            Split.submit(
                    arguments,
                    session,
                    session.launch("dataset", flags, "--parts=" + parts.count()),
                    parts.missing(session.bench()),
                    parts.folder(),
                    queue);
            if (arguments.has(Flag.WAIT) && output.toFile().lastModified() == before) {
                throw new InputException(
                        "The data set is not complete; see the logs. The same call makes the parts that are missing.");
            }
        } else if (split.part().isPresent()) {
            session.print(parts.write(
                            session.bench(),
                            recipe,
                            arguments.options(),
                            arguments.choice(),
                            split.part().get())
                    .toString());
        } else {
            List<Integer> sizes = split.merge()
                    ? parts.merge(session.bench())
                    : recipe.write(session.bench(), arguments.options(), arguments.choice(), output);
            session.print(String.format(
                    Locale.ROOT,
                    "%s: %d training, %d validation and %d test pairs",
                    output,
                    sizes.get(0),
                    sizes.get(1),
                    sizes.get(2)));
        }
    }

    private static DatasetRecipe.Count count(String text) {
        Matcher kind = Pattern.compile("([^:]+):(\\d{1,8})").matcher(text);
        if (!kind.matches()) {
            throw Arguments.malformed(Flag.PHANTOMS, text);
        }
        return new DatasetRecipe.Count(kind.group(1), Integer.parseInt(kind.group(2)));
    }
}
