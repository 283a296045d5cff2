package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.pipeline.PreparedSolver;
import patina.saved.Architecture;
import patina.saved.TextTable;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.services.Dataset;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.Output;
import patina.storage.AtomicFile;

/**
 * A fair comparison: some methods on the same noisy data of one file.
 *
 * @param reference the file, as {@link Benchmark#read} takes it
 * @param options what the solvers are to assume
 */
public record Evaluation(String reference, ScanOptions options, Benchmark.Part part, List<Method> methods) {
    /** An option is chosen on at most so many images. */
    private static final int MOST_TUNED_ON = 32;

    public Benchmark read(Workbench bench) {
        return Benchmark.read(bench, reference, options, part);
    }

    public Evaluation with(List<Method> others) {
        return new Evaluation(reference, options, part, others);
    }

    /** Returns the files that it reads. */
    public List<String> inputs() {
        Stream<String> own = methods.stream()
                .flatMap(method -> method instanceof Method.Solved solved
                        ? solved.selection().weights().map(Path::toString).stream()
                        : method instanceof Method.Stored stored ? Stream.of(stored.reference()) : Stream.empty());
        return Stream.of(Stream.of(reference), options.files().stream(), own)
                .flatMap(each -> each)
                .toList();
    }

    /** Refuses the first row that could not be scored, before any is. An only solver need not be built twice, unless rows from elsewhere will join it. */
    public void check(Workbench bench, Benchmark benchmark, boolean joined) {
        Set<String> labels = new HashSet<>();
        for (Method method : methods) {
            if (method.label().isBlank() || !labels.add(method.label())) {
                throw new InputException(
                        "The label '%s' is empty or given twice. Give each row its own.", method.label());
            }
            inRow(method, joined, () -> {
                if (!(method instanceof Method.Solved solved)) {
                    return made(bench, method).each(benchmark);
                }
                if (!Tuning.open(bench, solved.selection()).isEmpty()
                        && (!Benchmark.isDataset(reference)
                                || part.split().equals(Optional.of(Dataset.Split.VALIDATION)))) {
                    throw new InputException(
                            "'best' is chosen on the validation part of a data set, which must not be the part that is scored. Give the value.");
                }
                Selection selection = Tuning.started(bench, solved.selection());
                if (!selection.namesSolver()) {
                    return selection.lenient(bench.plugins());
                } else if (joined || methods.size() > 1 || !selection.equals(solved.selection())) {
                    PreparedSolver.open(bench.plugins(), benchmark.setup(), selection, warning -> {})
                            .close();
                }
                return selection;
            });
        }
    }

    /** Scores every row. */
    public Comparison run(Workbench bench, Benchmark benchmark) {
        Optional<Benchmark> validation = methods.stream()
                .filter(method -> method instanceof Method.Solved solved
                        && !Tuning.open(bench, solved.selection()).isEmpty())
                .findFirst()
                .map(method -> Benchmark.read(
                        bench,
                        reference,
                        options,
                        new Benchmark.Part(
                                Optional.of(Dataset.Split.VALIDATION),
                                part.snr(),
                                Optional.of(Math.min(MOST_TUNED_ON, part.most())),
                                part.seed())));
        return new Comparison(
                benchmark,
                methods.stream()
                        .map(method -> inRow(method, false, () -> score(bench, benchmark, validation, method)))
                        .toList());
    }

    private static Score score(Workbench bench, Benchmark benchmark, Optional<Benchmark> validation, Method method) {
        if (method instanceof Method.Solved solved) {
            Selection selection = validation
                    .map(own -> Tuning.tuned(bench, method.label(), solved.selection(), own))
                    .orElseGet(() -> Tuning.started(bench, solved.selection()));
            return Score.measure(method.label(), benchmark, selection, bench)
                    .noting(Tuning.open(bench, solved.selection()), "best on the validation part");
        }
        Method.Made made = made(bench, method);
        return Score.of(method.label(), benchmark, made.each(benchmark), made.seconds(), bench);
    }

    private static Method.Made made(Workbench bench, Method method) {
        return method instanceof Method.Stored stored ? stored.read(bench.plugins()) : (Method.Made) method;
    }

    private <T> T inRow(Method method, boolean joined, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw methods.size() == 1 && !joined
                    ? e
                    : new InputException("In the row '%s': %s", TextTable.printable(method.label()), e.getMessage())
                            .causedBy(e);
        }
    }

    /**
     * Writes the report and the record. Images that came from memory are written too, since the record must name them.
     *
     * @param keep whether to write the noisy data, the truth, all images and each image's scores
     */
    public void write(Workbench bench, Comparison comparison, Path folder, boolean keep) throws IOException {
        Benchmark benchmark = comparison.benchmark();
        List<Method> recorded = new ArrayList<>(methods);
        for (int row = 0; row < comparison.scores().size(); row++) {
            Score score = comparison.scores().get(row);
            boolean inMemory = row < methods.size() && methods.get(row) instanceof Method.Made;
            Path file = folder.resolve(
                    "images-" + (row + 1) + "-" + score.solver().replaceAll("[^A-Za-z0-9.-]+", "_") + ".npy");
            boolean there = row < methods.size() && methods.get(row) instanceof Method.Stored;
            if (inMemory || (keep && !there)) {
                write(bench, benchmark, Output.Content.IMAGE, score.images(), file);
            }
            if (inMemory) {
                recorded.set(row, new Method.Stored(score.solver(), file.toString()));
            }
        }
        if (keep) {
            List<Dataset.Pair> pairs = benchmark.pairs();
            write(
                    bench,
                    benchmark,
                    Output.Content.DATA,
                    pairs.stream().map(Dataset.Pair::data).toList(),
                    folder.resolve("data.npy"));
            write(
                    bench,
                    benchmark,
                    Output.Content.IMAGE,
                    pairs.stream().map(Dataset.Pair::image).toList(),
                    folder.resolve("truth.npy"));
            bench.checkOutput(folder.resolve("each.csv"));
            AtomicFile.writeText(
                    folder.resolve("each.csv"),
                    out -> out.write(each(comparison).csv()));
        }
        comparison.writeReport(bench, folder);
        EvaluationRecord.write(bench, with(recorded), comparison, folder);
    }

    private static void write(
            Workbench bench, Benchmark benchmark, Output.Content content, List<FloatArray> frames, Path file)
            throws IOException {
        OutputFile target = bench.output(file);
        Output output = target.describe(content, benchmark.setup(), new int[] {frames.size()});
        target.write(
                Provenance.of(bench.command(), new Architecture(List.of(), List.of()))
                        .addedTo(output),
                sink -> {
                    for (FloatArray frame : frames) {
                        sink.add(frame);
                    }
                });
    }

    private static TextTable each(Comparison comparison) {
        return new TextTable(
                List.of("method", "image", "psnr_db", "ssim"),
                comparison.scores().stream()
                        .flatMap(score -> IntStream.range(0, score.each().size())
                                .mapToObj(i -> List.of(
                                        score.solver(),
                                        Integer.toString(i),
                                        Comparison.cell(4, score.each().get(i).psnr()),
                                        Comparison.cell(6, score.each().get(i).ssim()))))
                        .toList());
    }
}
