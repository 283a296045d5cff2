package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.embed.Choice;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.PhantomProvider;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * What a data set is made of.
 *
 * @param retinas a folder of retinas to cut patches from
 * @param patches how many training patches to cut
 * @param generated how many training phantoms of each installed kind to draw
 * @param refinement how many times finer than the image to simulate
 * @param unrefined the share of the training pairs that are simulated on the image's own grid all the same
 * @param snr the noise level in dB that goes with the data
 * @param seed the seed of every random choice
 */
public record DatasetRecipe(
        Optional<Path> retinas,
        int patches,
        List<Count> generated,
        Optional<Integer> refinement,
        double unrefined,
        double snr,
        int seed) {
    /** The paper's noise level in dB. */
    public static final double PAPER_SNR = 18;

    private static final int PAPER_HELD_OUT = 93;

    /** Refined and unrefined pairs take turns in runs of this length. */
    private static final int RUN = 4;

    /** So many pairs are simulated together, unless their fine grids would hold more than so many values. */
    private static final int LARGEST_BATCH = 16;

    private static final double BATCH_VALUES = 4e6;

    /**
     * Some phantoms of one kind.
     *
     * @param kind the name of a {@link PhantomProvider}
     * @param count how many
     */
    public record Count(String kind, int count) {}

    /** Makes the data set in memory that does not grow with its size, and returns the size of each split. */
    public List<Integer> write(Workbench bench, ScanOptions options, Choice choice, Path file) throws IOException {
        return write(bench, options, choice, 0, 1, bench.command(), file);
    }

    /** Makes one of so many parts, as a data set of its own. Pairs are simulated in the same batches however it is split. */
    List<Integer> write(
            Workbench bench, ScanOptions options, Choice choice, int part, int parts, String command, Path file)
            throws IOException {
        bench.checkOutput(file);
        Plugins plugins = bench.plugins();
        DatasetFiles files = plugins.require(DatasetFiles.class);
        Setup setup = bench.phantomSetup(options);
        Selection chosen = Workbench.selection(choice);
        Map<Boolean, List<Setting>> ofPhantoms = chosen.settings().stream()
                .collect(Collectors.partitioningBy(setting -> setting.key().startsWith(Role.PHANTOM.key() + ".")));
        Selection model = new Selection(
                chosen.names(),
                ofPhantoms.getOrDefault(false, List.of()),
                List.of(),
                Optional.empty(),
                chosen.device(),
                0);
        try (Painters painters = new Painters(plugins, ofPhantoms.getOrDefault(true, List.of()))) {
            List<Retinas.Patch> all = new ArrayList<>();
            List<Integer> starts = new ArrayList<>(List.of(0));
            for (Dataset.Split split : Dataset.Split.values()) {
                all.addAll(phantoms(plugins, painters, setup, split));
                starts.add(all.size());
            }
            if (all.isEmpty()) {
                throw new InputException(
                        "There are no phantoms. Give --synthetic N, --shapes N, --tissue N, or --retina DIR with pictures larger than the image.");
            }
            int factor = refinement.orElseGet(() -> PairMaker.usualRefinement(plugins, setup, model, bench::note));
            int batch = (int) Math.max(
                    1,
                    Math.min(
                            LARGEST_BATCH,
                            BATCH_VALUES
                                    / FloatArray.count(setup.grid().shape())
                                    / Math.pow(factor, setup.grid().dimensions())));
            IntUnaryOperator startOf = number ->
                    (int) Math.min(all.size(), (long) number * ((all.size() + batch - 1) / batch) / parts * batch);
            int from = startOf.applyAsInt(part);
            int to = startOf.applyAsInt(part + 1);
            List<Integer> sizes = IntStream.range(1, starts.size())
                    .mapToObj(i -> Math.max(0, Math.min(to, starts.get(i)) - Math.max(from, starts.get(i - 1))))
                    .toList();
            try (PairMaker fine = new PairMaker(plugins, setup, factor, model, bench::note);
                    PairMaker plain =
                            unrefined > 0 ? new PairMaker(plugins, setup, PairMaker.PAPER, model, bench::note) : fine) {
                IntFunction<PairMaker> maker = i -> i < starts.get(1)
                                && (int) ((Math.floorDiv(i, RUN) + 1) * unrefined)
                                        > (int) (Math.floorDiv(i, RUN) * unrefined)
                        ? plain
                        : fine;
                files.write(
                        file,
                        new DatasetFiles.Header(setup, snr, command, sizes),
                        sink -> simulate(
                                all.subList(from, to), i -> maker.apply(from + i), batch, sink, bench.monitor()));
            }
            return sizes;
        }
    }

    private static void simulate(
            List<Retinas.Patch> all, IntFunction<PairMaker> maker, int batch, DatasetFiles.Sink sink, Monitor monitor)
            throws IOException {
        monitor.progress("Simulating", 0, all.size());
        for (int first = 0, end = 0; first < all.size(); first = end) {
            while (end < Math.min(all.size(), (first / batch + 1) * batch)
                    && maker.apply(end).equals(maker.apply(first))) {
                end++;
            }
            for (Dataset.Pair pair : maker.apply(first).make(all.subList(first, end))) {
                sink.add(pair);
            }
            monitor.progress("Simulating", end, all.size());
        }
    }

    private List<Retinas.Patch> phantoms(Plugins plugins, Painters painters, Setup setup, Dataset.Split split)
            throws IOException {
        SplittableRandom seeds = new SplittableRandom(31L * seed + split.name().hashCode());
        double total = patches + generated.stream().mapToDouble(Count::count).sum();
        // Each held-out part mixes the kinds as training does, and has at most about the paper's size.
        double share = split == Dataset.Split.TRAINING ? 1 : Math.min(0.1, PAPER_HELD_OUT / Math.max(1, total));
        IntUnaryOperator count = wanted -> (int) Math.ceil(wanted * share - 1e-9);
        List<Retinas.Patch> phantoms = new ArrayList<>();
        if (retinas.isPresent()) {
            phantoms.addAll(plugins.require(Retinas.class)
                    .patches(retinas.get(), split, setup.grid(), count.applyAsInt(patches), seeds.nextLong()));
        }
        for (Count each : generated) {
            seeds.longs(count.applyAsInt(each.count))
                    .forEach(drawn -> phantoms.add(painters.phantom(each.kind, setup, drawn)));
        }
        return phantoms;
    }
}
