package patina.solvers.common;

import java.net.URL;
import java.util.List;
import java.util.Optional;
import patina.spi.TrainableSolverProvider;

/** What the providers of the paper's four schemes share: its forward model, and weights for its line sensor, and perhaps for a plane. */
public abstract class PrimalDualProvider implements TrainableSolverProvider {
    /** For subclasses. */
    protected PrimalDualProvider() {}

    @Override
    public Optional<String> preferredForward() {
        return Optional.of("fft-approx");
    }

    @Override
    public List<URL> shippedWeights() {
        return Shipped.weights(this, "line", "plane");
    }
}
