package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import me.tongfei.progressbar.ProgressBar;
import patina.services.Figures;
import patina.services.Trainer;
import patina.spi.Recipe;
import patina.storage.AtomicFile;

/** Shows a training run: a progress bar, the steps that were skipped, and a plot of the loss. */
final class TrainingView {
    private TrainingView() {}

    /** Trains, and returns the best validation PSNR. */
    static double watch(Trainer.Job job, Session session) throws IOException {
        int done = Integer.parseInt(job.header().notes().getOrDefault(Trainer.STEP, "0"));
        try (ProgressBar bar = session.progress("Training", done, job.plan().steps())) {
            return session.plugins().require(Trainer.class).train(job, log -> {
                Trainer.Entry entry = log.get(log.size() - 1);
                bar.stepTo(entry.step());
                if (!Double.isFinite(entry.loss())) {
                    session.note("Step " + entry.step() + " was not finite, and was skipped.");
                }
                if (!Double.isNaN(entry.validationPsnr())) {
                    bar.setExtraMessage(String.format(Locale.ROOT, "%.2f dB", entry.validationPsnr()));
                    session.plugins().find(Figures.class).ifPresent(figures -> plot(figures, log, job, session));
                }
            });
        }
    }

    /** Plots the loss, averaged over enough steps to leave about 200 points. */
    private static void plot(Figures figures, List<Trainer.Entry> log, Trainer.Job job, Session session) {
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
            session.note("Training goes on without its plot. " + e.getMessage());
        }
    }
}
