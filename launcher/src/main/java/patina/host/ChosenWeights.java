package patina.host;

import java.util.Comparator;
import java.util.Optional;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolverProvider;
import patina.storage.Weights;

/**
 * The weights for a run.
 *
 * @param source where they are from, for messages and records
 * @param weights the weights
 * @param departure how the setup lies outside what they were trained for, if it does
 */
record ChosenWeights(String source, Weights weights, Optional<String> departure) {
    /** Returns the user's file, or else the shipped weights that fit best. Nothing, for a solver that has none. */
    static Optional<ChosenWeights> choose(SolverProvider solver, Setup setup, Selection selection) {
        if (!(solver instanceof TrainableSolverProvider trainable)) {
            if (selection.weights().isPresent()) {
                throw new InputException(
                        "The solver '%s' takes no weights. Drop --weights, or choose the solver that they are for.",
                        solver.name());
            }
            return Optional.empty();
        }
        ChosenWeights chosen = selection
                .weights()
                .map(file -> of(file.getFileName().toString(), Weights.read(file), setup))
                .or(() -> shipped(trainable, setup))
                .orElseThrow(() -> new InputException(
                        "The solver '%s' ships no weights. Make some with 'patina train', and give them with --weights.",
                        solver.name()));
        String owner =
                chosen.weights.architecture().component(Role.SOLVER.key()).orElse("");
        if (!owner.equals(solver.name())) {
            throw new InputException(
                    "The weights in %s are for the solver '%s', not '%s'. Choose that solver, or other weights.",
                    chosen.source, owner, solver.name());
        }
        if (!Envelope.sameKind(chosen.weights.setup(), setup)) {
            throw new InputException(
                    "The weights in %s are for a %s sensor, but this is a %s sensor. Train '%s' for it with 'patina dataset' and"
                            + " 'patina train', or use --solver tv.",
                    chosen.source,
                    chosen.weights.setup().sensor().kind(),
                    setup.sensor().kind(),
                    solver.name());
        }
        return Optional.of(chosen);
    }

    static Optional<ChosenWeights> shipped(TrainableSolverProvider solver, Setup setup) {
        return solver.shippedWeights().stream()
                .map(url -> of("the shipped " + url.getPath().replaceFirst(".*/", ""), Weights.read(url), setup))
                .min(Comparator.comparing((ChosenWeights each) -> each.departure.isPresent())
                        .thenComparing(each -> !Envelope.sameKind(each.weights.setup(), setup)));
    }

    private static ChosenWeights of(String source, Weights weights, Setup setup) {
        return new ChosenWeights(source, weights, Envelope.departure(weights.setup(), setup));
    }
}
