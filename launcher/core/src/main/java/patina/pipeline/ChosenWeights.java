package patina.pipeline;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import patina.host.Role;
import patina.saved.Architecture;
import patina.saved.Parameters;
import patina.saved.Weights;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/**
 * The weights for a run.
 *
 * @param source where they are from, for messages and records
 * @param digest gives the SHA-256 of their file
 * @param weights the weights
 * @param domain the setup that they were trained for, unless they serve any
 * @param departure how the setup lies outside that, if it does
 */
record ChosenWeights(
        String source, Supplier<String> digest, Weights weights, Optional<Setup> domain, Optional<String> departure) {
    static ChosenWeights of(
            String source, Supplier<String> digest, Weights weights, SolverProvider solver, Setup setup) {
        if (!(solver instanceof TrainableSolverProvider trainable && trainable.servesAnySetup())) {
            return new ChosenWeights(
                    source,
                    digest,
                    weights,
                    Optional.of(weights.setup()),
                    TrainingDomain.departure(weights.setup(), setup));
        }
        // The operators that suit this setup may be other than those of the training.
        Architecture trained = weights.architecture();
        Architecture networks = new Architecture(
                trained.components().stream()
                        .filter(each -> !each.key().matches("forward|inverse"))
                        .toList(),
                trained.settings());
        return new ChosenWeights(
                source,
                digest,
                new Weights(networks, weights.setup(), weights.notes(), weights.tensors()),
                Optional.empty(),
                Optional.empty());
    }

    /** Returns those of a solver's shipped weights that fit the setup best. */
    static Optional<ChosenWeights> shipped(SolverProvider solver, Setup setup) {
        List<URL> files =
                solver instanceof TrainableSolverProvider trainable ? trainable.shippedWeightsFor(setup) : List.of();
        return files.stream()
                .map(url -> of(
                        "the shipped " + url.getPath().replaceFirst(".*/", ""),
                        () -> digest(url),
                        Weights.read(url),
                        solver,
                        setup))
                .min(Comparator.comparing((ChosenWeights each) -> each.departure.isPresent())
                        .thenComparing(each -> !TrainingDomain.sameKind(each.weights.setup(), setup)));
    }

    private static String digest(URL file) {
        try {
            return Resources.asByteSource(file).hash(Hashing.sha256()).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String solverName() {
        return weights.architecture().component(Role.SOLVER.key()).orElse("");
    }

    /** Refuses weights that are for another solver, or for another kind of sensor. */
    void check(SolverProvider solver, Setup setup) {
        if (!(solver instanceof TrainableSolverProvider)) {
            throw new InputException(
                    "The solver '%s' takes no weights. Drop --weights, or choose the solver that they are for.",
                    solver.name());
        }
        if (!solverName().equals(solver.name())) {
            throw new InputException(
                    "The weights in %s are for the solver '%s', not '%s'. Choose that solver, or other weights.",
                    source, solverName(), solver.name());
        }
        if (domain.isPresent() && !TrainingDomain.sameKind(domain.get(), setup)) {
            throw new InputException(
                    "The weights in %s are for a %s sensor, but this is a %s sensor. Train '%s' for it with 'patina dataset' and"
                            + " 'patina train', or use --solver auto.",
                    source, weights.setup().sensor().kind(), setup.sensor().kind(), solver.name());
        }
    }

    /** Sets a run's parameters, and warns of what differs from their training. */
    void load(TrainableSolver solver, Architecture running, Consumer<String> warnings) {
        Parameters.load(solver.parameters(), weights.tensors(), source);
        departure.ifPresent(
                reason -> warnings.accept("This setup is new to the weights in " + source + ": " + reason + "."));
        for (Setting trained : weights.architecture().components()) {
            running.component(trained.key())
                    .filter(name -> !name.equals(trained.value()))
                    .ifPresent(name -> warnings.accept(
                            "The weights were trained with " + trained.value() + ", but run with " + name + "."));
        }
    }
}
