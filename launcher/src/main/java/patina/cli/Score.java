package patina.cli;

import java.util.ArrayList;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import patina.engine.Tensors;
import patina.host.AutoSolver;
import patina.host.Pipeline;
import patina.host.Selection;
import patina.host.Started;
import patina.services.Dataset;
import patina.services.Metrics;
import patina.spi.FloatArray;
import patina.spi.Solver;

/**
 * How one solver did on a benchmark.
 *
 * @param solver the solver's name, or what else tells this run from the others
 * @param psnr the mean PSNR in dB
 * @param ssim the mean SSIM
 * @param residual the mean relative data residual
 * @param seconds the time for a frame
 * @param example the first image
 * @param progress the first image's PSNR after each iteration
 */
record Score(
        String solver,
        double psnr,
        double ssim,
        double residual,
        double seconds,
        FloatArray example,
        List<Double> progress) {
    static Score measure(String label, Benchmark benchmark, Selection selection, Session session) {
        Metrics metrics = session.plugins().require(Metrics.class);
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
        try (Started started = AutoSolver.start(
                        session.plugins(), benchmark.setup(), selection, first.data(), follow, session::note);
                ProgressBar bar = session.progress(label, 0, pairs.size())) {
            Pipeline pipeline = started.pipeline();
            FloatArray example = started.first().images().frame(0);
            double psnr = 0;
            double ssim = 0;
            double residual = 0;
            long nanoseconds = 0;
            for (int from = 0; from < pairs.size(); from += pipeline.batchSize()) {
                List<Dataset.Pair> batch = pairs.subList(from, Math.min(pairs.size(), from + pipeline.batchSize()));
                long start = System.nanoTime();
                Pipeline.Outcome outcome = pipeline.reconstruct(
                        FloatArray.stack(batch.stream().map(Dataset.Pair::data).toList()), Solver.Listener.NONE);
                nanoseconds += System.nanoTime() - start;
                for (int i = 0; i < batch.size(); i++) {
                    psnr += metrics.psnr(outcome.images().frame(i), batch.get(i).image());
                    ssim += metrics.ssim(outcome.images().frame(i), batch.get(i).image());
                    residual += outcome.residuals().get(i);
                    bar.step();
                }
            }
            int n = pairs.size();
            return new Score(label, psnr / n, ssim / n, residual / n, nanoseconds * 1e-9 / n, example, progress);
        }
    }
}
