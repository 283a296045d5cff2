package patina.spi;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a solver. */
@ConsumerType
public interface SolverProvider extends Provider<Solver, SolverContext> {
    /** Returns the forward model that it takes where that model can serve and neither user nor weights name one. */
    default Optional<String> preferredForward() {
        return Optional.empty();
    }
}
