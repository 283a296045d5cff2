package patina.experiments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.engine.Torch;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.options.SensorKind;
import patina.scan.Description;
import patina.scan.Formats;
import patina.scan.InputFile;
import patina.scan.SetupPart;
import patina.scan.SetupResolver;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Metrics;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.storage.Reference;

/**
 * Images with their noisy data, to score solvers on.
 *
 * @param name what to call it
 * @param setup how the data was recorded
 * @param pairs the images and their data
 * @param snr the level in dB of the noise that was added, unless the data came with its own
 */
public record Benchmark(String name, Setup setup, List<Dataset.Pair> pairs, Optional<Double> snr) {
    /**
     * Which pairs of a file to score, and with what noise.
     *
     * @param split the part of a data set; the test part by default
     * @param snr the noise level in dB, in place of the data set's or the paper's
     * @param limit the most pairs
     * @param seed the seed of the noise
     */
    public record Part(Optional<Dataset.Split> split, Optional<Double> snr, Optional<Integer> limit, int seed) {
        public Part {
            if (snr.filter(level -> level.isNaN()).isPresent()) {
                throw new InputException("The SNR is not a number. Give it in dB.");
            }
        }

        int most() {
            return limit.orElse(Integer.MAX_VALUE);
        }
    }

    /**
     * Reads a data set from {@code patina dataset}, or any file with {@code p0}, {@code data} and a setup. Of {@code
     * FILE:NAME}, which names images, it simulates the data in the setup of the options.
     */
    public static Benchmark read(Workbench bench, String reference, ScanOptions options, Part part) {
        Path path = InputFile.pathOf(reference);
        if (Reference.of(reference).name().isPresent()) {
            return fromImages(bench, reference, options, part);
        }
        Benchmark whole = isDataset(reference)
                ? fromDataset(bench, path, options, part)
                : fromArrays(bench, reference, options, part);
        if (whole.pairs.isEmpty()) {
            throw new InputException("%s has no pairs in that part. Make a larger data set.", path);
        }
        return new Benchmark(
                whole.name, whole.setup, whole.pairs.stream().limit(part.most()).toList(), whole.snr);
    }

    /** Tells whether a reference is to a data set, which has a part for validation. */
    public static boolean isDataset(String reference) {
        return Reference.of(reference).name().isEmpty()
                && Formats.endsIn(InputFile.pathOf(reference), List.of("h5", "hdf5"));
    }

    /** Returns a data set's setup, without reading its pairs. */
    public static Setup setupOf(Workbench bench, Path dataset) {
        return bench.plugins()
                .require(DatasetFiles.class)
                .read(dataset, Set.of())
                .setup();
    }

    /** Returns one generated vessel phantom under the paper's sensor, simulated on a finer grid. */
    public static Benchmark demo(Workbench bench, int seed) {
        Setup setup = bench.phantomSetup(ScanOptions.none());
        bench.plugins().require(Metrics.class);
        try (Painters painters = new Painters(bench.plugins(), List.of())) {
            List<Retinas.Patch> phantom = List.of(painters.phantom("vessels", setup, seed));
            return simulate(bench, "a generated vessel phantom", phantom, setup, PairMaker.FINE, Optional.empty());
        }
    }

    /** Returns a small volume of tissue under a plane, of whose points a random quarter is visited. */
    static Benchmark planarDemo(Workbench bench) {
        int side = 48;
        Setup setup = bench.phantomSetup(ScanOptions.none()
                .with(Field.SIZE, List.of(20, side, side))
                .with(Field.SAMPLES, 64)
                .with(
                        Field.DEAD_CHANNELS,
                        new SplittableRandom(0)
                                .ints(0, side * side)
                                .distinct()
                                .limit(3 * side * side / 4)
                                .boxed()
                                .toList()));
        try (Painters painters = new Painters(bench.plugins(), List.of())) {
            return simulate(
                    bench, "a planar scan", List.of(painters.phantom("tissue", setup, 1)), setup, 2, Optional.empty());
        }
    }

    /** Simulates the data of phantoms, and adds noise: the paper's, unless a level is given. */
    static Benchmark simulate(
            Workbench bench,
            String name,
            List<Retinas.Patch> phantoms,
            Setup setup,
            int refinement,
            Optional<Double> snr) {
        return simulate(bench, name, phantoms, setup, refinement, new Part(Optional.empty(), snr, Optional.empty(), 0));
    }

    private static Benchmark simulate(
            Workbench bench, String name, List<Retinas.Patch> phantoms, Setup setup, int refinement, Part part) {
        List<Dataset.Pair> clean = new ArrayList<>();
        try (PairMaker maker = new PairMaker(bench.plugins(), setup, refinement, Selection.NONE, bench::note)) {
            for (int first = 0; first < phantoms.size(); first = clean.size()) {
                bench.monitor().progress("Simulating", first, phantoms.size());
                clean.addAll(
                        maker.make(phantoms.subList(first, Math.min(phantoms.size(), first + 4 * Torch.threads()))));
            }
            bench.monitor().progress("Simulating", phantoms.size(), phantoms.size());
        }
        double level = part.snr.orElse(DatasetRecipe.PAPER_SNR);
        return new Benchmark(
                name,
                setup,
                new Dataset(setup, level, "", List.of(), List.of(), clean).noisy(Dataset.Split.TEST, level, part.seed),
                Optional.of(level));
    }

    private static Benchmark fromImages(Workbench bench, String reference, ScanOptions options, Part part) {
        if (part.split.isPresent()) {
            throw new InputException("--split picks a part of a data set, but %s names images. Drop it.", reference);
        }
        try (InputFile file = new InputFile(reference, bench.plugins())) {
            SetupResolver resolver =
                    new SetupResolver(Description.of(file, Optional.empty(), options), bench.plugins(), bench::note);
            FloatArray read = file.read(file.pick());
            FloatArray stack = read.rank() > resolver.dimensions() ? read : FloatArray.stack(List.of(read));
            List<Retinas.Patch> images = IntStream.range(0, stack.size(0))
                    .limit(part.most())
                    .<Retinas.Patch>mapToObj(i -> refinement -> stack.frame(i))
                    .toList();
            Setup setup = resolver.forImage(stack.frame(0).shape());
            Benchmark made = simulate(bench, "", images, setup, PairMaker.PAPER, part);
            return checked(file.path, setup, made.pairs, made.snr);
        }
    }

    private static Benchmark fromDataset(Workbench bench, Path path, ScanOptions options, Part part) {
        Dataset.Split split = part.split.orElse(Dataset.Split.TEST);
        Dataset dataset = bench.plugins().require(DatasetFiles.class).read(path, Set.of(split));
        double snr = part.snr.orElse(dataset.snr());
        return resolved(
                bench,
                path,
                Description.of(dataset.setup(), options),
                dataset.setup().dataShape(),
                dataset.noisy(split, snr, part.seed),
                Optional.of(snr));
    }

    private static Benchmark fromArrays(Workbench bench, String reference, ScanOptions options, Part part) {
        if (part.snr.isPresent() || part.split.isPresent() || part.seed != 0) {
            throw new InputException(
                    "--snr, --seed and --split apply to a data set from 'patina dataset'; %s is scored as it is. Drop them.",
                    reference);
        }
        try (InputFile file = new InputFile(reference, bench.plugins())) {
            Function<String, FloatArray> read = name -> file.read(file.find(name)
                    .orElseThrow(() -> new InputException(
                            "%s has no array '%s'. Give a data set, or a file with p0, data, dx, dt and sound_speed.",
                            file.path, name)));
            int rank = options.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE)) ? 3 : 2;
            UnaryOperator<FloatArray> stacked =
                    array -> array.rank() == rank ? FloatArray.stack(List.of(array)) : array;
            FloatArray images = stacked.apply(read.apply("p0"));
            FloatArray data = stacked.apply(read.apply("data"));
            if (images.rank() != rank + 1 || data.rank() != rank + 1 || images.size(0) != data.size(0)) {
                throw new InputException(
                        "In %s, p0 is %s and data is %s. Give as many images as frames of data, frames first.",
                        file.path, images, data);
            }
            ScanOptions sized = options.withDefault(
                    Field.SIZE, Arrays.stream(images.frame(0).shape()).boxed().toList());
            return resolved(
                    bench,
                    file.path,
                    Description.of(file, Optional.empty(), sized),
                    data.frame(0).shape(),
                    IntStream.range(0, images.size(0))
                            .mapToObj(i -> new Dataset.Pair(images.frame(i), data.frame(i)))
                            .toList(),
                    Optional.empty());
        }
    }

    private static Benchmark resolved(
            Workbench bench,
            Path path,
            Description known,
            int[] frame,
            List<Dataset.Pair> pairs,
            Optional<Double> snr) {
        if (!SetupPart.openIn(known.options().without(Field.BLANK)).isEmpty()) {
            bench.note("Scoring finds nothing in the data, so 'auto' has no effect here; give the value to assume.");
        }
        SetupResolver.Resolved resolved = new SetupResolver(known, bench.plugins(), bench::note).forData(frame);
        return checked(
                path,
                resolved.setup(),
                pairs.stream()
                        .map(pair -> new Dataset.Pair(pair.image(), resolved.gather(pair.data())))
                        .toList(),
                snr);
    }

    private static Benchmark checked(Path path, Setup setup, List<Dataset.Pair> pairs, Optional<Double> snr) {
        for (Dataset.Pair pair : pairs) {
            if (!Arrays.equals(pair.image().shape(), setup.grid().shape())
                    || pair.image().statistics().getMax() <= 0) {
                throw new InputException(
                        "An image of %s is empty or is not %s, so it cannot be scored. Check the file and --size.",
                        path, FloatArray.describe(setup.grid().shape()));
            }
        }
        return new Benchmark(path.getFileName().toString(), setup, pairs, snr);
    }
}
