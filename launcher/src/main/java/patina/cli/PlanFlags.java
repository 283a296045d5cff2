package patina.cli;

import java.util.List;
import java.util.Locale;
import patina.host.Role;
import patina.services.Dataset;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Recipe;
import patina.spi.TrainableSolverProvider;

/** Turns a preset and the training flags into a {@link Trainer.Plan}. */
final class PlanFlags {
    static final List<Flag> FLAGS = List.of(
            Flag.PRESET,
            Flag.STEPS,
            Flag.RATE,
            Flag.OPTIMISER,
            Flag.SNR_RANGE,
            Flag.SPEED_ERROR,
            Flag.VALIDATE_EVERY,
            Flag.SEED);

    private static final int VALIDATE_EVERY = 250;

    private PlanFlags() {}

    /** Returns the preset's recipe for a solver, which must be trainable. */
    static Recipe recipe(String solver, Arguments arguments, Session session) {
        if (!(session.plugins().named(Role.SOLVER, solver) instanceof TrainableSolverProvider provider)) {
            throw new InputException(
                    "The solver '%s' has nothing to train. Choose a learned one, such as exact-unrolled.", solver);
        }
        return arguments.word(Flag.PRESET).orElse("cpu").equals("paper") ? Recipe.paper() : provider.cpuRecipe();
    }

    /** Returns the plan of a recipe: seed 0, the data set's own noise, and the right sound speed. */
    static Trainer.Plan preset(Recipe recipe, Dataset dataset) {
        return new Trainer.Plan(
                recipe.steps(),
                recipe.rate(),
                recipe.objective(),
                recipe.optimiser(),
                0,
                dataset.snr(),
                dataset.snr(),
                0,
                VALIDATE_EVERY);
    }

    /** Returns a plan with the flags' values in place of its own. */
    static Trainer.Plan over(Trainer.Plan plan, Arguments arguments) {
        double[] snr = arguments.pair(Flag.SNR_RANGE).orElse(new double[] {plan.snrLow(), plan.snrHigh()});
        double rate = arguments
                .text(Flag.RATE)
                .map(Option.number(Flag.RATE.toString(), 0, 1e-12, 10, "")::parse)
                .orElse(plan.rate());
        double speedError = arguments
                .text(Flag.SPEED_ERROR)
                .map(Option.number(Flag.SPEED_ERROR.toString(), 0, 0, 0.2, "")::parse)
                .orElse(plan.speedError());
        return new Trainer.Plan(
                arguments.integer(Flag.STEPS, 1).orElse(plan.steps()),
                rate,
                plan.objective(),
                arguments
                        .word(Flag.OPTIMISER)
                        .map(word -> Recipe.Optimiser.valueOf(word.toUpperCase(Locale.ROOT)))
                        .orElse(plan.optimiser()),
                arguments.integer(Flag.SEED, 0).map(Long::valueOf).orElse(plan.seed()),
                snr[0],
                snr[1],
                speedError,
                arguments.integer(Flag.VALIDATE_EVERY, 1).orElse(plan.validateEvery()));
    }
}
