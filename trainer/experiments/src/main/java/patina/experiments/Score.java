package patina.experiments;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
 * How one solver did on a benchmark.
 *
 * @param solver the solver's name, or what else tells this run from the others
 * @param set those of the user's settings that its components have
 * @param psnr the mean PSNR in dB
 * @param ssim the mean SSIM
 * @param contrast the share of their contrast that faint vessels keep in 2D images, or NaN
 * @param residual the mean relative data residual
 * @param seconds the time for a frame
 * @param example the first image
 * @param progress the first image's PSNR after each iteration
 */
record Score(
        String solver,
        List<Setting> set,
        double psnr,
        double ssim,
        double contrast,
        double residual,
        double seconds,
        FloatArray example,
        List<Double> progress) {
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

            FloatArray example = chosen.trial()
                    .orElseGet(() -> prepared.reconstruct(List.of(first.data()), 0, follow))
                    .images()
                    .frame(0);
            double psnr = 0;
            double ssim = 0;
            double residual = 0;
            double[] faint = new double[2];
            long nanoseconds = 0;
            for (int from = 0; from < pairs.size(); from += prepared.batchSize()) {
                List<Dataset.Pair> batch = pairs.subList(from, Math.min(pairs.size(), from + prepared.batchSize()));
                long start = System.nanoTime();
                PreparedSolver.Outcome outcome = prepared.reconstruct(
                        FloatArray.stack(batch.stream().map(Dataset.Pair::data).toList()), Solver.Listener.NONE);
                nanoseconds += System.nanoTime() - start;
                for (int i = 0; i < batch.size(); i++) {
                    psnr += metrics.psnr(outcome.images().frame(i), batch.get(i).image());
                    ssim += metrics.ssim(outcome.images().frame(i), batch.get(i).image());
                    addFaintDetail(outcome.images().frame(i), batch.get(i).image(), faint);
                    residual += outcome.residuals().get(i);
                }
                bench.monitor().progress(label, from + (long) batch.size(), pairs.size());
            }
            int n = pairs.size();
            return new Score(
                    label,
                    set(selection, prepared.architecture()),
                    psnr / n,
                    ssim / n,
                    faint[0] / faint[1],
                    residual / n,
                    nanoseconds * 1e-9 / n,
                    example,
                    progress);
        }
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

    private static List<Setting> set(Selection selection, Architecture used) {
        Set<String> keys = new HashSet<>();
        for (Setting option : used.settings()) {
            String[] roleAndName = option.key().split("\\.", 2);
            keys.addAll(List.of(
                    option.key(), roleAndName[1], used.component(roleAndName[0]).orElse("") + "." + roleAndName[1]));
        }
        return Stream.concat(selection.hints().stream(), selection.settings().stream())
                .filter(setting -> keys.contains(setting.key()))
                .toList();
    }
}
