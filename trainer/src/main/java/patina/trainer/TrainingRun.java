package patina.trainer;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import patina.engine.Scope;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.saved.Parameters;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.Metrics;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Loss;
import patina.spi.Recipe;
import patina.spi.Solver;

/** The loop of one run: a step on one pair at a time, and now and then a validation and a checkpoint. */
final class TrainingRun {
    private static final String BEST_PSNR = "best_validation_psnr";
    private static final int MOST_SKIPS_IN_A_ROW = 50;

    private final Trainer.Job job;
    private final Trainer.Plan plan;
    private final Sampler sampler;
    private final Optimiser optimiser;
    private final List<Dataset.Pair> validation;
    private final int stepsDone;
    private double best;

    TrainingRun(Trainer.Job job) {
        this.job = job;
        plan = job.plan();
        if (job.dataset().training().isEmpty() || job.dataset().validation().isEmpty()) {
            throw new InputException("The data set has no training or no validation pairs. Make a larger one.");
        }
        sampler = new Sampler(job.dataset(), plan);
        optimiser = new Optimiser(job.solver().parameters(), plan, job.manager());
        validation = job.dataset().noisy(Dataset.Split.VALIDATION, job.dataset().snr());
        stepsDone = Integer.parseInt(job.header().notes().getOrDefault(Trainer.STEP, "0"));
        best = Double.parseDouble(job.header().notes().getOrDefault(BEST_PSNR, "-Infinity"));
        if (stepsDone > 0) {
            Parameters.load(optimiser.state(), job.header().tensors(), "the checkpoint");
        }
    }

    double run(Consumer<List<Trainer.Entry>> observer) throws IOException {
        TrainingLog log = new TrainingLog(job.folder(), stepsDone);
        int skipped = 0;
        for (int step = stepsDone + 1; step <= plan.steps(); step++) {
            double loss = step(step);
            skipped = Double.isFinite(loss) ? 0 : skipped + 1;
            if (skipped == MOST_SKIPS_IN_A_ROW) {
                throw new IllegalStateException(skipped
                        + " steps in a row were not finite. Check the data set, or lower the rate or the step sizes.");
            }
            boolean due = step % plan.validateEvery() == 0 || step == plan.steps();
            double psnr = due ? validate() : Double.NaN;
            log.add(new Trainer.Entry(step, loss, psnr));
            if (due) {
                save(step, psnr);
            }
            observer.accept(log.entries());
        }
        return best;
    }

    /** Returns the loss, or NaN if the step was skipped. */
    private double step(int step) {
        Dataset.Pair pair = sampler.draw(step, job.manager());
        return Scope.value(() -> {
            NDArray truth = Tensors.of(job.manager(), pair.image()).expandDims(0);
            Loss loss = images -> {
                NDArray error = images.sub(truth).square().mean();
                return plan.objective() == Recipe.Objective.SQUARED
                        ? error
                        : error.add(1e-10).log();
            };
            NDList gradients = Tape.zeroGradients(job.solver().parameters());
            double value = job.solver()
                    .addGradients(Tensors.of(job.manager(), pair.data()).expandDims(0), loss, gradients);
            return Double.isFinite(value) && optimiser.step(step, gradients) ? value : Double.NaN;
        });
    }

    private double validate() {
        Metrics metrics = new ImageMetrics();
        return validation.stream()
                .mapToDouble(pair -> Scope.value(() -> {
                    NDArray image = job.solver()
                            .reconstruct(Tensors.of(job.manager(), pair.data()).expandDims(0), Solver.Listener.NONE);
                    return metrics.psnr(Tensors.toArray(image), pair.image());
                }))
                .average()
                .orElseThrow();
    }

    /** The best weights go first: a run killed between the two files repeats these steps and writes them again. */
    private void save(int step, double psnr) throws IOException {
        Map<String, FloatArray> tensors = Parameters.values(job.solver().parameters());
        if (!tensors.values().stream().allMatch(FloatArray::isFinite)) {
            throw new IllegalStateException("The parameters overflowed before step " + step + ". Lower the rate.");
        }
        boolean improved = psnr > best;
        best = improved ? psnr : best;
        Map<String, String> notes = new HashMap<>(job.header().notes());
        notes.put(Trainer.STEP, Integer.toString(step));
        notes.put(BEST_PSNR, Double.toString(best));
        Weights weights = new Weights(job.header().architecture(), job.header().setup(), notes, tensors);
        if (improved) {
            weights.write(job.folder().resolve(Trainer.BEST));
        }
        tensors.putAll(Parameters.values(optimiser.state()));
        weights.write(job.folder().resolve(Trainer.LAST));
    }
}
