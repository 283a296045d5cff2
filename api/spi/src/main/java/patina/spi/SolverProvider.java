package patina.spi;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a solver. */
@ConsumerType
public interface SolverProvider extends Provider<Solver, SolverContext> {
    /** Returns the forward model that it takes where that model can serve and neither user nor weights name one. */
    default Optional<String> preferredForward() {
        return Optional.empty();
    }

    /** Returns about how many bytes it needs for one frame of a setup. {@code auto} passes over a solver that would not fit in memory. */
    default double bytesFor(Setup setup) {
        return 0;
    }

    /** Tells whether it fits a forward model to the data. The host then estimates a measured scan's missing response. */
    default boolean fitsData() {
        return true;
    }

    /**
     * Tells whether it uses only the times and frequencies of a record that the image can explain. The host then hands it a
     * scanner's record cut to those, with gains, delays and phase taken out, which makes each iteration several times as fast.
     */
    default boolean takesShortenedRecord() {
        return false;
    }

    /**
     * Returns why its images must not be unmixed, such as "it shows coherence, not amplitude", or nothing if their ratios between
     * wavelengths are those of the tissue.
     *
     * @param settings the values that its options had, by their plain names
     */
    default Optional<String> objectionToUnmixing(List<Setting> settings) {
        return Optional.empty();
    }
}
