package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import me.tongfei.progressbar.ProgressBar;
import patina.engine.Torch;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.services.Phantoms;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Setup;

/** Makes phantoms and simulates their data. */
final class DatasetCommand {
    static final Command COMMAND = new Command(
            "dataset",
            "[--retina DIR] [--synthetic N] [--shapes N] -o DATASET",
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
                            Flag.SNR,
                            Flag.SEED,
                            Flag.FORWARD,
                            Flag.SET),
                    Flag.GEOMETRY)),
            DatasetCommand::run);

    /** The paper's noise level, and its numbers of pairs. */
    static final double PAPER_SNR = 18;

    private static final int PAPER_TRAINING = 1600;
    private static final int PAPER_HELD_OUT = 93;

    private DatasetCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Path output = arguments.path(Flag.OUTPUT);
        Outputs.protect(output, arguments);
        if (arguments.has(Flag.PATCHES) && !arguments.has(Flag.RETINA)) {
            throw new InputException("--patches counts what is cut from retinas. Add --retina DIR, or drop it.");
        }
        DatasetFiles files = session.plugins().require(DatasetFiles.class);
        Setup setup = SetupFlags.forPhantoms(arguments, session);
        Map<Dataset.Split, List<FloatArray>> images = new EnumMap<>(Dataset.Split.class);
        for (Dataset.Split split : Dataset.Split.values()) {
            images.put(split, phantoms(arguments, session.plugins().require(Phantoms.class), setup.grid(), split));
        }
        List<FloatArray> all = images.values().stream().flatMap(List::stream).toList();
        if (all.isEmpty()) {
            throw new InputException(
                    "There are no phantoms. Give --synthetic N, --shapes N, or --retina DIR with pictures larger than the image.");
        }
        Iterator<Dataset.Pair> pairs = simulate(all, setup, SimulateCommand.selection(arguments, setup), session)
                .iterator();
        List<List<Dataset.Pair>> parts = images.values().stream()
                .map(part -> part.stream().map(image -> pairs.next()).toList())
                .toList();
        files.write(
                output,
                new Dataset(
                        setup,
                        arguments.number(Flag.SNR).orElse(PAPER_SNR),
                        arguments.commandLine(),
                        parts.get(0),
                        parts.get(1),
                        parts.get(2)));
        session.print(String.format(
                "%s: %d training, %d validation and %d test pairs",
                output, parts.get(0).size(), parts.get(1).size(), parts.get(2).size()));
    }

    /** Pairs each image with its data, without noise. */
    static List<Dataset.Pair> simulate(List<FloatArray> images, Setup setup, Selection selection, Session session) {
        List<Dataset.Pair> pairs = new ArrayList<>();
        try (Run run = Run.simulation(session.plugins(), setup, selection, session::note);
                ProgressBar bar = session.progress("Simulating", 0, images.size())) {
            int batch = 4 * Torch.threads();
            for (int first = 0; first < images.size(); first += batch) {
                List<FloatArray> some = images.subList(first, Math.min(images.size(), first + batch));
                FloatArray data = run.simulate(FloatArray.stack(some));
                IntStream.range(0, some.size()).forEach(i -> pairs.add(new Dataset.Pair(some.get(i), data.frame(i))));
                bar.stepBy(some.size());
            }
        }
        return pairs;
    }

    private static List<FloatArray> phantoms(Arguments arguments, Phantoms maker, Grid grid, Dataset.Split split)
            throws IOException {
        SplittableRandom seeds = new SplittableRandom(
                31L * arguments.integer(Flag.SEED, 0).orElse(0) + split.name().hashCode());
        List<FloatArray> images = new ArrayList<>();
        int patches =
                arguments.has(Flag.RETINA) ? arguments.integer(Flag.PATCHES, 1).orElse(PAPER_TRAINING) : 0;
        int trees = arguments.integer(Flag.SYNTHETIC, 0).orElse(0);
        int shapes = arguments.integer(Flag.SHAPES, 0).orElse(0);
        // Each held-out part mixes the kinds as training does, and has at most about the paper's size.
        double share = split == Dataset.Split.TRAINING
                ? 1
                : Math.min(0.1, (double) PAPER_HELD_OUT / Math.max(1, patches + trees + shapes));
        IntUnaryOperator count = wanted -> (int) Math.ceil(wanted * share - 1e-9);
        if (patches > 0) {
            images.addAll(maker.retinal(
                    arguments.path(Flag.RETINA), split, grid, count.applyAsInt(patches), seeds.nextLong()));
        }
        seeds.longs(count.applyAsInt(trees)).forEach(seed -> images.add(maker.vessels(grid, seed)));
        seeds.longs(count.applyAsInt(shapes)).forEach(seed -> images.add(maker.shapes(grid, seed)));
        return images;
    }
}
