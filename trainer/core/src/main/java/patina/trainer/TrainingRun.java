package patina.trainer;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.engine.Scope;
import patina.engine.Stop;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.saved.Parameters;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.Metrics;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.Recipe;
import patina.spi.Solver;
import patina.spi.TrainableSolver;

/** The loop of one run: a step on one pair at a time, and now and then a validation and a checkpoint. */
final class TrainingRun {
    private static final String BEST_PSNR = "best_validation_psnr";
    private static final int MOST_SKIPS_IN_A_ROW = 50;

    private final Trainer.Job job;
    private final Trainer.Plan plan;
    private final Consumer<String> warnings;
    private final DeadLayers deadLayers;
    private final Optimiser optimiser;

    private final int stepsDone;
    private double best;

    TrainingRun(Trainer.Job job, Consumer<String> warnings) {
        this.warnings = warnings;
        this.job = job;
        plan = job.plan();
        deadLayers = new DeadLayers(job.solver().parameters());
        optimiser = new Optimiser(job.solver().parameters(), plan, job.manager());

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
            double loss;
            try {
                Stop.check();
                loss = step(step);
            } catch (CancellationException stopped) {
                throw checkpointed(step - 1, stopped);
            }
            skipped = Double.isFinite(loss) ? 0 : skipped + 1;
            if (skipped == MOST_SKIPS_IN_A_ROW) {
                throw new IllegalStateException(skipped
                        + " steps in a row were not finite. Check the data set, or lower the rate or the step sizes.");
            }
            boolean due = step % plan.validateEvery() == 0 || step == plan.steps();
            double psnr;
            try {
                psnr = due ? validate() : Double.NaN;
            } catch (CancellationException stopped) {
                log.add(new Trainer.Entry(step, loss, Double.NaN));
                throw checkpointed(step, stopped);
            }
            log.add(new Trainer.Entry(step, loss, psnr));
            if (due) {
                save(step, psnr);
                deadLayers.warning().ifPresent(warnings);
            }
            observer.accept(log.entries());
        }
        if (stepsDone == plan.steps() && !Files.exists(job.folder().resolve(Trainer.BEST))) {
            // The run was stopped during its only validation.
            save(stepsDone, validate());
        }
        return best;
    }

    private CancellationException checkpointed(int step, CancellationException stopped) throws IOException {
        // An interrupt would close the file under the writer.
        boolean interrupted = Thread.interrupted();
        save(step, Double.NaN);
        warnings.accept("Training stopped after step " + step + ". Repeat the command with --resume to go on.");
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return stopped;
    }

    /** Returns the problem's solver with the parameters as they are now. */
    private TrainableSolver current(Problems.Problem problem) {
        List<Parameter> trained = job.solver().parameters();
        List<Parameter> own = problem.solver().parameters();
        if (!problem.solver().equals(job.solver())) {
            Scope.run(() -> IntStream.range(0, own.size())
                    .forEach(i ->
                            Tensors.assign(own.get(i).array(), trained.get(i).array())));
        }
        return problem.solver();
    }

    /** Returns the loss, or NaN if the step was skipped. */
    private double step(int step) {
        Problems.Problem problem = job.problems().training(step);
        Dataset.Pair pair = problem.pair();
        return Scope.value(() -> {
            NDArray truth = Tensors.of(job.manager(), pair.image()).expandDims(0);
            Loss loss = images -> {
                NDArray error = images.sub(truth).square().mean();
                return plan.objective() == Recipe.Objective.SQUARED
                        ? error
                        : error.add(1e-10).log();
            };
            NDList gradients = Tape.zeroGradients(job.solver().parameters());
            double value = current(problem)
                    .addGradients(Tensors.of(job.manager(), pair.data()).expandDims(0), loss, gradients);
            if (Math.min(Math.floorMod(-step, plan.validateEvery()), plan.steps() - step) < DeadLayers.WATCHED_STEPS) {
                deadLayers.watch(gradients);
            }
            return Double.isFinite(value) && optimiser.step(step, gradients) ? value : Double.NaN;
        });
    }

    private double validate() {
        Metrics metrics = new ImageMetrics();
        return IntStream.range(0, job.problems().validationSize())
                .mapToDouble(index -> {
                    Problems.Problem problem = job.problems().validation(index);
                    return Scope.value(() -> {
                        NDArray data =
                                Tensors.of(job.manager(), problem.pair().data()).expandDims(0);
                        NDArray image = current(problem).reconstruct(data, Solver.Listener.NONE);
                        return metrics.psnr(
                                Tensors.toArray(image), problem.pair().image());
                    });
                })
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
