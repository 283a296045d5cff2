package patina.experiments;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Pictures;
import patina.engine.Tensors;
import patina.host.Selection;
import patina.pipeline.AutoSolver;
import patina.pipeline.PreparedSolver;
import patina.saved.Architecture;
import patina.services.Dataset;
import patina.services.Metrics;
import patina.spi.FloatArray;
import patina.spi.Setting;
import patina.spi.Solver;

/**
 * How one method did on a benchmark.
 *
 * @param solver the solver's name, or what else tells this run from the others
 * @param set those of the user's settings that its components have
 * @param weights the SHA-256 of its weights' file, if it has one
 * @param images its images
 * @param each their scores
 * @param contrast the share of their contrast that faint vessels keep in 2D images, or NaN
 * @param residual the mean relative data residual, or NaN for images that were made elsewhere
 * @param seconds the time for a frame, or NaN
 * @param progress the first image's PSNR after each iteration
 */
record Score(
        String solver,
        List<String> set,
        Optional<String> weights,
        List<FloatArray> images,
        List<Quality> each,
        double contrast,
        double residual,
        double seconds,
        List<Double> progress) {
    /** Returns the mean PSNR in dB. */
    double psnr() {
        return each.stream().mapToDouble(Quality::psnr).average().orElseThrow();
    }

    double ssim() {
        return each.stream().mapToDouble(Quality::ssim).average().orElseThrow();
    }

    FloatArray example() {
        return images.get(0);
    }

    /** Returns it with a word on how some of its settings were chosen. */
    Score noting(List<String> keys, String how) {
        List<String> noted = set.stream()
                .map(setting -> keys.contains(Setting.parse(setting).key()) ? setting + " (" + how + ")" : setting)
                .toList();
        return new Score(solver, noted, weights, images, each, contrast, residual, seconds, progress);
    }

    /** Scores images that were made elsewhere. */
    static Score of(String label, Benchmark benchmark, List<FloatArray> images, double seconds, Workbench bench) {
        return new Score(
                label,
                List.of(),
                Optional.empty(),
                images,
                qualities(images, benchmark, bench),
                contrast(images, benchmark),
                Double.NaN,
                seconds,
                List.of());
    }

    static Score measure(String label, Benchmark benchmark, Selection selection, Workbench bench) {
        Metrics metrics = bench.plugins().require(Metrics.class);
        List<Dataset.Pair> pairs = benchmark.pairs();
        Dataset.Pair first = pairs.get(0);
        // The first image's run is not timed, and so warms the solver up.
        List<Double> progress = new ArrayList<>();
        Solver.Listener follow = iterate -> {
            if (iterate.number() == 1) {
                progress.clear();
            }
            progress.add(metrics.psnr(Tensors.toArray(iterate.image()), first.image()));
        };
        AutoSolver.Chosen chosen = AutoSolver.choose(
                bench.plugins(), benchmark.setup(), selection, first::data, false, follow, bench.monitor());
        try (PreparedSolver prepared = chosen.solver()) {
            bench.monitor().progress(label, 0, pairs.size());
            if (chosen.trial().isEmpty()) {
                prepared.reconstruct(List.of(first.data()), 0, follow);
            }
            List<FloatArray> images = new ArrayList<>();
            double residual = 0;
            long nanoseconds = 0;
            for (int from = 0; from < pairs.size(); from += prepared.batchSize()) {
                List<Dataset.Pair> batch = pairs.subList(from, Math.min(pairs.size(), from + prepared.batchSize()));
                long start = System.nanoTime();
                PreparedSolver.Outcome outcome = prepared.reconstruct(
                        FloatArray.stack(batch.stream().map(Dataset.Pair::data).toList()), Solver.Listener.NONE);
                nanoseconds += System.nanoTime() - start;
                for (int i = 0; i < batch.size(); i++) {
                    images.add(outcome.images().frame(i));
                    residual += outcome.residuals().get(i);
                }
                bench.monitor().progress(label, from + (long) batch.size(), pairs.size());
            }
            int n = pairs.size();
            return new Score(
                    label,
                    set(selection, prepared.architecture()),
                    prepared.weightsDigest(),
                    images,
                    qualities(images, benchmark, bench),
                    contrast(images, benchmark),
                    residual / n,
                    nanoseconds * 1e-9 / n,
                    progress);
        }
    }

    private static List<Quality> qualities(List<FloatArray> images, Benchmark benchmark, Workbench bench) {
        return IntStream.range(0, images.size())
                .mapToObj(i -> Quality.of(
                        bench, images.get(i), benchmark.pairs().get(i).image()))
                .toList();
    }

    private static double contrast(List<FloatArray> images, Benchmark benchmark) {
        double[] faint = new double[2];
        for (int i = 0; i < images.size(); i++) {
            addFaintDetail(images.get(i), benchmark.pairs().get(i).image(), faint);
        }
        return faint[0] / faint[1];
    }

    /** Adds the image's detail, and the truth's, where the latter stands out by 2 to 10 % of the peak, which is 1. */
    private static void addFaintDetail(FloatArray image, FloatArray truth, double[] sums) {
        if (truth.rank() == 2) {
            float[] kept = Pictures.detail(image).values();
            float[] real = Pictures.detail(truth).values();
            for (int i = 0; i < real.length; i++) {
                if (real[i] > 0.02 && real[i] < 0.1) {
                    sums[0] += kept[i];
                    sums[1] += real[i];
                }
            }
        }
    }

    private static List<String> set(Selection selection, Architecture used) {
        Set<String> keys = new HashSet<>();
        for (Setting option : used.settings()) {
            String[] roleAndName = option.key().split("\\.", 2);
            keys.addAll(List.of(
                    option.key(), roleAndName[1], used.component(roleAndName[0]).orElse("") + "." + roleAndName[1]));
        }
        return Stream.concat(selection.hints().stream(), selection.settings().stream())
                .filter(setting -> keys.contains(setting.key()))
                .map(Setting::toString)
                .toList();
    }
}
