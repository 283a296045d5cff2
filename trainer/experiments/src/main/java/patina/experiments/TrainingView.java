package patina.experiments;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import patina.host.Plugins;
import patina.services.Figures;
import patina.services.Trainer;
import patina.spi.Monitor;
import patina.spi.Recipe;
import patina.storage.AtomicFile;

/** Shows a training run: its progress, the steps that were skipped, and a plot of the loss. */
final class TrainingView {
    private TrainingView() {}

    /** Trains, and returns the best validation PSNR. */
    static double watch(Trainer.Job job, Plugins plugins, Monitor monitor) throws IOException {
        monitor.progress(
                "Training",
                Integer.parseInt(job.header().notes().getOrDefault(Trainer.STEP, "0")),
                job.plan().steps());
        Consumer<List<Trainer.Entry>> show = log -> {
            Trainer.Entry entry = log.get(log.size() - 1);
            if (!Double.isFinite(entry.loss())) {
                monitor.note("Step " + entry.step() + " was not finite, and was skipped.");
            }
            if (!Double.isNaN(entry.validationPsnr())) {
                monitor.note(String.format(Locale.ROOT, "Step %d: %.2f dB", entry.step(), entry.validationPsnr()));
                plugins.find(Figures.class).ifPresent(figures -> plot(figures, log, job, monitor));
            }
            monitor.progress("Training", entry.step(), job.plan().steps());
        };
        return plugins.require(Trainer.class).train(job, show, monitor::note);
    }

    /** Plots the loss, averaged over enough steps to leave about 200 points. */
    private static void plot(Figures figures, List<Trainer.Entry> log, Trainer.Job job, Monitor monitor) {
        int span = Math.max(1, log.size() / 200);
        Map<Double, Double> means = log.stream()
                .filter(entry -> Double.isFinite(entry.loss()))
                .collect(Collectors.groupingBy(
                        entry -> span * Math.ceil((double) entry.step() / span),
                        TreeMap::new,
                        Collectors.averagingDouble(Trainer.Entry::loss)));
        Figures.Axes axes =
                job.plan().objective() == Recipe.Objective.SQUARED ? Figures.Axes.LOG_Y : Figures.Axes.LINEAR;
        try {
            Figures.Series series =
                    new Figures.Series("training", List.copyOf(means.keySet()), List.copyOf(means.values()));
            AtomicFile.write(job.folder().resolve("loss.png"), figures.plot("step", "loss", axes, List.of(series)));
        } catch (IOException e) {
            monitor.note("Training goes on without its plot. " + e.getMessage());
        }
    }
}
