package patina.spi;

import java.util.List;

/** How to train: the optimiser's settings, and those of the solver and its parts. The rate decays as a cosine. */
public final class Recipe {
    /** What is minimised. */
    public enum Objective {
        /** The mean squared error. */
        SQUARED,
        /** Its logarithm, which maximises the mean PSNR. Gradients are clipped to norm 1 and the rate warms up. */
        LOG_SQUARED
    }

    /** How gradients become steps. */
    public enum Optimiser {
        /** Adam. */
        ADAM,
        /** Orthogonalised momentum for the kernels of hidden layers, and Adam for the rest. */
        MUON
    }

    private final int steps;
    private final double rate;
    private final Objective objective;
    private final Optimiser optimiser;
    private final List<Setting> settings;

    private Recipe(int steps, double rate, Objective objective, Optimiser optimiser, List<Setting> settings) {
        if (steps < 1) {
            throw new InputException("The number of steps is %d; give 1 or more.", steps);
        }
        this.steps = steps;
        this.rate = Checks.positive("learning rate", rate);
        this.objective = objective;
        this.optimiser = optimiser;
        this.settings = List.copyOf(settings);
    }

    /** Returns the paper's recipe: 25,000 steps of Adam from 2e-4 on the squared error, with networks of width 64. */
    public static Recipe paper() {
        return new Recipe(25_000, 2e-4, Objective.SQUARED, Optimiser.ADAM, List.of(new Setting("width", "64")));
    }

    /** Returns a recipe for minutes on a CPU: 4,000 steps of Muon from 5e-3 on the logarithm of the squared error. */
    public static Recipe cpu() {
        return new Recipe(4_000, 5e-3, Objective.LOG_SQUARED, Optimiser.MUON, List.of());
    }

    /** Returns this recipe with another number of steps. */
    public Recipe withSteps(int value) {
        return new Recipe(value, rate, objective, optimiser, settings);
    }

    /** Returns this recipe with another initial learning rate. */
    public Recipe withRate(double value) {
        return new Recipe(steps, value, objective, optimiser, settings);
    }

    /** Returns this recipe with other settings. The host drops those that no chosen component has. */
    public Recipe withSettings(List<Setting> value) {
        return new Recipe(steps, rate, objective, optimiser, value);
    }

    /** Returns the number of steps, each on one image. */
    public int steps() {
        return steps;
    }

    /** Returns the initial learning rate. */
    public double rate() {
        return rate;
    }

    /** Returns what is minimised. */
    public Objective objective() {
        return objective;
    }

    /** Returns the optimiser. */
    public Optimiser optimiser() {
        return optimiser;
    }

    /** Returns the settings of the solver and its parts. */
    public List<Setting> settings() {
        return settings;
    }
}
