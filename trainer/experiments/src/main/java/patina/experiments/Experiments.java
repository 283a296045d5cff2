package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.embed.Choice;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.services.Dataset;
import patina.services.Retinas;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Setup;

/** Those of the paper's experiments that are comparisons of a special kind. */
public final class Experiments {
    private static final int LARGE_IMAGES = 8;

    private Experiments() {}

    /** Returns images larger than those that the weights were trained on, by the paper's recipe. */
    public static Benchmark large(
            Workbench bench, ScanOptions options, Optional<Path> retinas, Benchmark.Part part, int seed)
            throws IOException {
        Setup setup = bench.phantomSetup(options.withDefault(Field.SIZE, List.of(160, 512)));
        int count = part.limit().orElse(LARGE_IMAGES);
        try (Painters painters = new Painters(bench.plugins(), List.of())) {
            List<Retinas.Patch> phantoms = retinas.isPresent()
                    ? bench.plugins()
                            .require(Retinas.class)
                            .patches(retinas.get(), Dataset.Split.TEST, setup.grid(), count, seed)
                    : IntStream.range(0, count)
                            .mapToObj(i -> painters.phantom("vessels", setup, (long) seed + i))
                            .toList();
            if (phantoms.isEmpty()) {
                throw new InputException(
                        "The retinas hold no patch of %s with enough vessels. Take a smaller --size.", setup.grid());
            }
            return Benchmark.simulate(bench, "larger images", phantoms, setup, PairMaker.PAPER, part.snr());
        }
    }

    /** Trains one scheme with and without the correction network, alike in all else, and scores both. */
    public static Comparison ablation(Workbench bench, Path dataset, Benchmark benchmark, Training training)
            throws IOException {
        List<Score> scores = new ArrayList<>();
        for (String label : List.of("with-correction", "without-correction")) {
            Path folder = training.folder().resolve(label);
            Choice variant = training.choice().set("correction", Boolean.toString(scores.isEmpty()));
            new Training(
                            folder,
                            variant,
                            training.preset(),
                            training.init(),
                            training.resume(),
                            training.seed(),
                            training.changes())
                    .on(bench, dataset);
            scores.add(Score.measure(
                    label, benchmark, Workbench.selection(variant.weights(folder.resolve(Trainer.BEST))), bench));
        }
        return new Comparison(benchmark, scores);
    }
}
