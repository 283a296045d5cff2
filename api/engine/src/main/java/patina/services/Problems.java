package patina.services;

import patina.spi.TrainableSolver;

/** What a solver is trained on. Each problem follows from its number alone, so a resumed run sees what an unbroken one does. */
public interface Problems {
    /**
     * One image with its noisy data.
     *
     * @param solver a solver for that data, whose parameters are laid out as the trained one's; the trainer sets them
     * @param pair the image and the data
     */
    record Problem(TrainableSolver solver, Dataset.Pair pair) {}

    /** Returns the problem of a step, counted from 1. It is valid until the next call. */
    Problem training(int step);

    /** Returns the number of problems to validate on. */
    int validationSize();

    /** Returns one of them, counted from 0. It is valid until the next call. */
    Problem validation(int index);
}
