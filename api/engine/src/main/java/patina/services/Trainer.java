package patina.services;

import ai.djl.ndarray.NDManager;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import patina.saved.Weights;
import patina.spi.Recipe;
import patina.spi.TrainableSolver;

/** Trains a solver. */
public interface Trainer {
    /** The file in a run's folder that holds the weights with the best validation score. */
    String BEST = "best.safetensors";

    /** The file that holds the latest weights, with all that resuming needs. */
    String LAST = "last.safetensors";

    /** The note in a weights file that holds the number of steps taken. */
    String STEP = "step";

    /** The note in a weights file that holds its {@link Plan} as JSON. */
    String PLAN = "plan";

    /**
     * All that decides a run's result, beside the solver and the data. Its fields' names are part of the weights format.
     *
     * @param steps the number of steps
     * @param rate the initial learning rate
     * @param objective what is minimised
     * @param optimiser how gradients become steps
     * @param seed the seed of every random choice
     * @param snrLow the least SNR in dB; half of the steps draw theirs from this range, the rest take the data set's
     * @param snrHigh the greatest
     * @param speedError the greatest relative error of the sound speed, which one step in eight draws
     * @param validateEvery the steps between validations and checkpoints
     */
    record Plan(
            int steps,
            double rate,
            Recipe.Objective objective,
            Recipe.Optimiser optimiser,
            long seed,
            double snrLow,
            double snrHigh,
            double speedError,
            int validateEvery) {}

    /**
     * One run.
     *
     * @param solver the solver, with its initial or resumed parameters
     * @param manager the owner of the run's arrays
     * @param problems what to train on
     * @param plan how to train
     * @param header what each weights file records; in a resumed run, the checkpoint itself
     * @param folder where the files go
     */
    record Job(TrainableSolver solver, NDManager manager, Problems problems, Plan plan, Weights header, Path folder) {}

    /**
     * One line of the log.
     *
     * @param step the step, counted from 1
     * @param loss the loss, which is not finite if the step was skipped
     * @param validationPsnr the mean PSNR on the validation pairs, or NaN if none was taken
     */
    record Entry(int step, double loss, double validationPsnr) {}

    /** Returns a data set's pairs as problems for one solver, with fresh noise at each step. */
    Problems problems(Dataset dataset, Plan plan, TrainableSolver solver, NDManager manager);

    /**
     * Trains to the end of the plan, showing the log so far after each step. Returns the best validation PSNR. Work that
     * is stopped leaves a checkpoint of its last step.
     */
    double train(Job job, Consumer<List<Entry>> observer, Consumer<String> warnings) throws IOException;
}
