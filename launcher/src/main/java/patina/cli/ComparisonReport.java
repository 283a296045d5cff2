package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.services.Figures;
import patina.services.Metrics;
import patina.spi.FloatArray;

/** Lays out the table and the figures of a comparison. */
final class ComparisonReport {
    private ComparisonReport() {}

    static Report of(Comparison comparison, Plugins plugins) throws IOException {
        Benchmark benchmark = comparison.benchmark();
        List<Score> scores = comparison.scores();
        Figures figures = plugins.require(Figures.class);
        Metrics metrics = plugins.require(Metrics.class);
        FloatArray truth = benchmark.pairs().get(0).image();
        double peak = truth.statistics().getMax();
        List<Figures.Panel> images = Stream.concat(
                        Stream.of(new Figures.Panel("truth", truth)),
                        scores.stream()
                                .map(score -> new Figures.Panel(
                                        String.format(
                                                Locale.ROOT,
                                                "%s: %.1f dB, SSIM %.3f",
                                                score.solver(),
                                                metrics.psnr(score.example(), truth),
                                                metrics.ssim(score.example(), truth)),
                                        score.example())))
                .toList();
        List<Figures.Panel> errors = scores.stream()
                .map(score -> new Figures.Panel(score.solver(), error(score.example(), truth)))
                .toList();
        List<Figures.Series> curves = scores.stream()
                .map(score -> Figures.Series.counted(score.solver(), score.progress()))
                .toList();
        int count = benchmark.pairs().size();
        return new Report("Patina: " + benchmark.name())
                .text((count == 1 ? "One image" : "Means over " + count + " images") + ". The setup: "
                        + benchmark.setup() + ".")
                .table("scores", comparison.table())
                .figure("comparison", "The first image", figures.images(benchmark.setup(), images, 0, peak))
                .figure("errors", "Its absolute error", figures.images(benchmark.setup(), errors, 0, peak / 2))
                .figure(
                        "convergence",
                        "Its PSNR at each iteration",
                        figures.plot("iteration", "PSNR (dB)", Figures.Axes.LOG_X, curves))
                .figure(
                        "psnr",
                        "Mean PSNR",
                        figures.bars(
                                "PSNR (dB)",
                                scores.stream().map(Score::solver).toList(),
                                scores.stream().map(Score::psnr).toList()));
    }

    private static FloatArray error(FloatArray image, FloatArray truth) {
        return FloatArray.generate(i -> Math.abs(image.values()[i] - truth.values()[i]), truth.shape());
    }
}
