package patina.cli;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.batch.Analysis;
import patina.batch.Digests;
import patina.batch.ScanEntry;
import patina.batch.ScanTree;
import patina.batch.SlurmQueue;
import patina.batch.Study;
import patina.batch.Worker;
import patina.embed.Absorbers;
import patina.embed.Patina;
import patina.engine.Memory;
import patina.engine.Torch;
import patina.options.ScanOptions;
import patina.saved.Report;
import patina.saved.Weights;
import patina.scan.InputFile;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.storage.AtomicFile;
import patina.storage.Reference;
import patina.storage.Shell;
import patina.storage.TextFile;

/** Reconstructs many scans with one setup. */
final class StudyCommand {
    static final Command COMMAND = new Command(
            "study",
            "FOLDER_OR_FILES... -o DIR",
            "Reconstruct many scans alike, here or through Slurm; a second call does only what is missing",
            0,
            Integer.MAX_VALUE,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT),
                    Flag.COMPONENTS,
                    Flag.STAGES,
                    ReconstructCommand.DATA_FLAGS,
                    List.of(Flag.PLAN, Flag.UNMIX),
                    UnmixCommand.FLAGS,
                    Flag.SPLITTING)),
            StudyCommand::run);

    /** A worker needs so many bytes for itself, for each pixel under the hungriest solver, and for each sample of a pulse in a batch. */
    private static final double BYTES_PER_WORKER = 7e8;

    private static final double BYTES_PER_PIXEL = 3000;
    private static final double BYTES_PER_SAMPLE = 600;

    /** A part should take longer than a process takes to start. */
    private static final int FEWEST_SCANS_PER_PART = 5;

    private static final int MOST_NAMED = 50;

    private StudyCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Split split = Split.of(arguments);
        Path folder = arguments.path(Flag.OUTPUT);
        List<String> flags = Split.deciding(arguments);
        String recipe = recipe(arguments, session);
        if (arguments.has(Flag.WORKER)) {
            new Worker(
                            folder,
                            recipe,
                            arguments.plan(session.patina()),
                            arguments.options(),
                            arguments.choice(Arguments.AUTO),
                            analysis(arguments),
                            "patina study " + Shell.command(flags))
                    .serve(session.patina(), System.in, session::print);
            return;
        }
        check(arguments, session.patina());
        Study study = new Study(folder, scans(arguments, session), recipe, analysis(arguments));
        if (split.part().isEmpty() && !split.merge()) {
            queue(study).requireEmpty(session.monitor());
        }
        if (split.slurm()) {
            submit(arguments, session, study, split.count(study.scans().size() / FEWEST_SCANS_PER_PART));
            if (!arguments.has(Flag.WAIT)) {
                return;
            }
        } else if (!split.merge()) {
            List<ScanEntry> pending =
                    study.pending(split.part().orElse(0), split.parts().orElse(1));
            int workers = Math.max(
                    1,
                    Math.min(
                            pending.size(),
                            arguments.has(Flag.WORKERS)
                                    ? arguments.integer(Flag.WORKERS, 1).orElseThrow()
                                    : fitting(pending, arguments, session.patina())));
            session.monitor()
                    .note(pending.size() + " of " + study.scans().size() + " scans are to be done"
                            + (split.part().isPresent() ? " in this part." : "."));
            study.run(
                    pending,
                    session.launch("study", flags, "--worker", "--threads=" + Math.max(1, Torch.threads() / workers)),
                    workers,
                    split.part().isEmpty(),
                    session.monitor());
            if (split.part().isPresent()) {
                requireNone(study.failures(pending));
                return;
            }
        }
        Study.Standing standing = study.report(session.monitor());
        session.print(String.format(
                Locale.ROOT,
                "%s: %d of %d scans are done",
                folder.resolve(Report.PAGE),
                standing.done(),
                standing.scans()));
        requireNone(standing.failures());
    }

    /** Returns how many workers the threads and the memory allow, going by the largest scan. */
    private static int fitting(List<ScanEntry> pending, Arguments arguments, Patina patina) throws IOException {
        Optional<ScanEntry> largest = pending.stream()
                .max(Comparator.comparingLong(
                        scan -> Reference.of(scan.reference()).path().toFile().length()));
        if (largest.isEmpty() || Math.min(pending.size(), Torch.threads()) == 1) {
            return 1;
        }
        double bytes = BYTES_PER_WORKER;
        try {
            bytes += patina.inspect(largest.get().reference(), arguments.options())
                    .setup()
                    .map(setup ->
                            BYTES_PER_PIXEL * FloatArray.count(setup.grid().shape())
                                    + BYTES_PER_SAMPLE * FloatArray.count(setup.dataShape()))
                    .orElse(0.0);
        } catch (InputException damaged) {
            // Its worker will say what is wrong with it.
        }
        return Math.min(Torch.threads(), (int) (Memory.available() / bytes));
    }

    private static SlurmQueue queue(Study study) {
        return new SlurmQueue(study.records().resolve("slurm.jobs"));
    }

    /** The jobs read the scans from a list of their own, so that no name of one stands in a script. */
    private static void submit(Arguments arguments, Session session, Study study, int parts) throws IOException {
        Path jobs = study.records().resolve("slurm-" + System.currentTimeMillis());
        Path list = jobs.resolve("scans.json");
        AtomicFile.write(list, new Gson().toJson(study.scans()).getBytes(StandardCharsets.UTF_8));
        List<String> flags = Stream.concat(
                        Split.deciding(arguments).stream(),
                        arguments.text(Flag.WORKERS).map(count -> "--workers=" + count).stream())
                .toList();
        Split.submit(
                arguments,
                session,
                session.launch("study", flags, "--scans-from=" + list, "--parts=" + parts),
                IntStream.range(0, parts)
                        .filter(part -> !study.pending(part, parts).isEmpty())
                        .boxed()
                        .toList(),
                jobs,
                queue(study));
    }

    private static List<ScanEntry> scans(Arguments arguments, Session session) throws IOException {
        if (!arguments.has(Flag.SCANS_FROM)) {
            return ScanTree.list(
                    arguments.operands(),
                    session.patina(),
                    Stream.concat(files(arguments).stream(), arguments.text(Flag.OUTPUT).stream())
                            .toList(),
                    session.monitor()::note);
        }
        Path list = arguments.path(Flag.SCANS_FROM);
        try {
            Stream<ScanEntry> listed = JsonParser.parseString(TextFile.read(list)).getAsJsonArray().asList().stream()
                    .map(each -> each.isJsonObject()
                            ? new Gson().fromJson(each, ScanEntry.class)
                            : ScanEntry.of(
                                    Reference.of(each.getAsString()).absolute().toString()));
            return Stream.concat(
                            arguments.operands().stream()
                                    .map(operand -> ScanEntry.of(
                                            Reference.of(operand).absolute().toString())),
                            listed)
                    .toList();
        } catch (IOException | RuntimeException e) {
            throw new InputException("%s is no JSON list of paths, such as [\"a.h5\", \"b.h5\"].", list).causedBy(e);
        }
    }

    /** Refuses at once what would fail for every scan. */
    private static void check(Arguments arguments, Patina patina) throws IOException {
        arguments.plan(patina);
        arguments
                .text(Flag.SOLVER)
                .filter(name -> !name.equals(Arguments.AUTO)
                        && patina.components().stream()
                                .noneMatch(each -> each.role().equals("solver")
                                        && each.name().equals(name)))
                .ifPresent(name -> {
                    throw new InputException("No solver named '%s' is installed. See 'patina plugins'.", name);
                });
        arguments.text(Flag.WEIGHTS).map(Path::of).ifPresent(Weights::read);
        absorbers(arguments);
        arguments
                .text(Flag.REGIONS)
                .filter(regions -> !Files.exists(InputFile.pathOf(regions)))
                .ifPresent(regions -> {
                    throw new InputException("There is no file or folder of regions at %s. Check the path.", regions);
                });
    }

    private static Analysis analysis(Arguments arguments) {
        List<String> words = UnmixCommand.FLAGS.stream()
                .filter(flag -> flag != Flag.REGIONS)
                .map(flag -> flag + "=" + arguments.all(flag))
                .toList();
        boolean insists = arguments.has(Flag.UNMIX)
                || UnmixCommand.FLAGS.stream()
                        .anyMatch(flag -> flag != Flag.REGIONS && flag != Flag.WAVELENGTHS_NM && arguments.has(flag));
        return new Analysis(
                Digests.of(words, arguments.names(Flag.SPECTRA)) + arguments.has(Flag.REGIONS) + insists,
                absorbers(arguments),
                insists,
                arguments.numbers(Flag.WAVELENGTHS_NM),
                arguments.text(Flag.REGIONS));
    }

    private static Optional<Absorbers> absorbers(Arguments arguments) {
        return Optional.of(arguments)
                .filter(given ->
                        given.has(Flag.UNMIX) || UnmixCommand.FLAGS.stream().anyMatch(given::has))
                .map(UnmixCommand::absorbers);
    }

    /** Returns a digest of the options, of the files that they name, and of the installed code with its weights. */
    private static String recipe(Arguments arguments, Session session) throws IOException {
        List<Flag> apart = Flag.of(
                List.of(Flag.SPLITTING, Flag.GLOBAL, Flag.OF_SCAN, UnmixCommand.FLAGS),
                Flag.UNMIX,
                Flag.OUTPUT,
                Flag.SETUP,
                Flag.WEIGHTS);
        ScanOptions options = arguments.options();
        return Digests.of(
                Stream.concat(
                                options.settings().stream().map(Setting::toString),
                                arguments.flagsWithout(apart).stream())
                        .toList(),
                Stream.concat(
                                files(arguments).stream()
                                        .filter(file -> Stream.of(Flag.SETUP, Flag.REGIONS)
                                                        .noneMatch(flag -> arguments
                                                                .all(flag)
                                                                .contains(file))
                                                && !arguments
                                                        .names(Flag.SPECTRA)
                                                        .contains(file)),
                                session.jars().stream())
                        .toList());
    }

    private static List<String> files(Arguments arguments) throws IOException {
        Stream<String> values =
                arguments.all(Flag.SET).stream().map(Setting::parse).map(Setting::value);
        return Stream.concat(
                        arguments.inputs().stream().skip(arguments.operands().size()), values)
                .toList();
    }

    private static void requireNone(List<String> failures) {
        if (!failures.isEmpty()) {
            throw new InputException(
                    "%s not done. The same call tries again.%n%s",
                    failures.size() == 1 ? "1 scan is" : failures.size() + " scans are",
                    failures.stream()
                            .limit(MOST_NAMED)
                            .collect(Collectors.joining(
                                    "\n", "", failures.size() > MOST_NAMED ? "\nThe table has the rest." : "")));
        }
    }
}
