package patina.spi;

import java.net.URL;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** Offers a trainable solver. Register it as a {@link SolverProvider} service. */
@ConsumerType
public interface TrainableSolverProvider extends SolverProvider {
    @Override
    TrainableSolver create(SolverContext context);

    /** Returns the weights files inside its bundle. The host takes the first that fits the setup best. */
    default List<URL> shippedWeights() {
        return List.of();
    }

    /** Returns how {@code --preset cpu} trains it. */
    default Recipe cpuRecipe() {
        return Recipe.cpu();
    }

    /**
     * Tells whether one set of its weights serves every setup to which it does not object. It can then be trained on
     * scanners that are drawn at random, so its parameters' shapes must not depend on the setup.
     */
    default boolean servesAnySetup() {
        return false;
    }

    /** Returns those of the {@link #shippedWeights} among which the host chooses for a setup. */
    default List<URL> shippedWeightsFor(Setup setup) {
        return shippedWeights();
    }
}
