package patina.experiments;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.scan.Visibility;
import patina.services.Figures;
import patina.services.Metrics;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/** Lays out the table and the figures of a comparison. */
final class ComparisonReport {
    private ComparisonReport() {}

    /** Where no picture can be drawn, the report still has its table. */
    static Report of(Comparison comparison, Optional<Comparison> planar, Workbench bench) {
        Benchmark benchmark = comparison.benchmark();
        int count = benchmark.pairs().size();
        Report report = new Report("Patina: " + benchmark.name())
                .text((count == 1 ? "One image" : "Means over " + count + " images") + ". The setup: "
                        + benchmark.setup() + ".")
                .table("scores", comparison.table());
        if (count > 1 && comparison.scores().size() > 1) {
            report.text(
                            "Each difference is a mean over the images. Where its interval holds zero, these images do not tell the two apart.")
                    .table("differences", comparison.differences());
        }
        try {
            withFigures(report, comparison, bench.plugins());
            return planar.isEmpty()
                    ? report
                    : report.figure(
                            "plane",
                            "A planar scan in 3D, from a quarter of its points",
                            firstImages(planar.get(), bench.plugins()));
        } catch (IOException | InputException e) {
            bench.note("The report has no pictures. " + e.getMessage());
            return report;
        }
    }

    private static byte[] firstImages(Comparison comparison, Plugins plugins) throws IOException {
        Metrics metrics = plugins.require(Metrics.class);
        FloatArray truth = comparison.benchmark().pairs().get(0).image();
        Stream<Figures.Panel> results = comparison.scores().stream()
                .map(score -> new Figures.Panel(
                        String.format(
                                Locale.ROOT,
                                "%s: %.1f dB,%s",
                                score.solver(),
                                metrics.psnr(score.example(), truth),
                                truth.rank() == 2
                                        ? " SSIM " + TextTable.number(3, metrics.ssim(score.example(), truth))
                                        : ""),
                        score.example()));
        return plugins.require(Figures.class)
                .images(
                        comparison.benchmark().setup(),
                        Stream.concat(Stream.of(new Figures.Panel("truth", truth)), results)
                                .toList(),
                        0,
                        truth.statistics().getMax());
    }

    private static void withFigures(Report report, Comparison comparison, Plugins plugins) throws IOException {
        Benchmark benchmark = comparison.benchmark();
        List<Score> scores = comparison.scores();
        Figures figures = plugins.require(Figures.class);
        FloatArray truth = benchmark.pairs().get(0).image();
        double peak = truth.statistics().getMax();
        List<Figures.Panel> errors = scores.stream()
                .map(score -> new Figures.Panel(score.solver(), error(score.example(), truth)))
                .toList();
        List<Figures.Series> curves = scores.stream()
                .filter(score -> !score.progress().isEmpty())
                .map(score -> Figures.Series.counted(score.solver(), score.progress()))
                .toList();
        Setup setup = benchmark.setup();
        report.figure("comparison", "The first image", firstImages(comparison, plugins));
        if (setup.grid().dimensions() == 2) {
            List<Figures.Panel> seen = List.of(
                    new Figures.Panel("share of edge directions that are heard", Visibility.of(setup)),
                    new Figures.Panel(
                            scores.get(scores.size() - 1).solver(),
                            scaled(scores.get(scores.size() - 1).example(), 1 / peak)));
            report.figure("visibility", "What the sensor can see", figures.images(setup, seen, 0, 1))
                    .text(
                            "Where the share is low, a learned solver has inferred much of the image from what it was trained on.");
        }
        report.figure("errors", "Its absolute error", figures.images(benchmark.setup(), errors, 0, peak / 2));
        if (!curves.isEmpty()) {
            report.figure(
                    "convergence",
                    "Its PSNR at each iteration",
                    figures.plot("iteration", "PSNR (dB)", Figures.Axes.LOG_X, curves));
        }
        report.figure(
                "psnr",
                "Mean PSNR",
                figures.bars(
                        "PSNR (dB)",
                        scores.stream().map(Score::solver).toList(),
                        scores.stream()
                                .map(score -> Double.isFinite(score.psnr()) ? score.psnr() : 0)
                                .toList()));
    }

    private static FloatArray scaled(FloatArray image, double factor) {
        return FloatArray.generate(i -> factor * image.values()[i], image.shape());
    }

    private static FloatArray error(FloatArray image, FloatArray truth) {
        return FloatArray.generate(i -> Math.abs(image.values()[i] - truth.values()[i]), truth.shape());
    }
}
