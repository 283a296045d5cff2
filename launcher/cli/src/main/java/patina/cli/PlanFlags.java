package patina.cli;

import java.util.List;
import java.util.Locale;
import patina.embed.Choice;
import patina.experiments.Training;
import patina.services.Trainer;
import patina.spi.Recipe;

/** Turns a preset and the training flags into a {@link Training}. */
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

    private PlanFlags() {}

    static Training.Preset preset(Arguments arguments) {
        return arguments.word(Flag.PRESET).orElse("cpu").equals("paper") ? Training.Preset.PAPER : Training.Preset.CPU;
    }

    static Training training(Arguments arguments, Choice choice) {
        return new Training(
                arguments.path(Flag.OUTPUT),
                choice,
                preset(arguments),
                arguments.text(Flag.INIT),
                arguments.has(Flag.RESUME),
                arguments.seed(),
                plan -> over(plan, arguments));
    }

    /** Returns a plan with the flags' values in place of its own. */
    private static Trainer.Plan over(Trainer.Plan plan, Arguments arguments) {
        double[] snr = arguments.pair(Flag.SNR_RANGE).orElse(new double[] {plan.snrLow(), plan.snrHigh()});
        double rate = arguments.number(Flag.RATE, 1e-12, 10).orElse(plan.rate());
        double speedError = arguments.number(Flag.SPEED_ERROR, 0, 0.2).orElse(plan.speedError());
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
