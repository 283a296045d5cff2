package patina.spi;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Describes a component and builds it for a run.
 *
 * @param <T> the role
 * @param <C> what the host gives it
 */
@ConsumerType
public interface Provider<T, C extends Context> extends Extension {
    /** Returns the options that users may set. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** Returns why this component cannot serve a setup, such as "it needs a ring sensor", or nothing if it can. */
    default Optional<String> objection(Setup setup) {
        return Optional.empty();
    }

    /**
     * Returns its place among those that can serve a setup when the user names none; the highest is taken. The default,
     * 0, is below every component that Patina would choose by itself.
     */
    default int rank() {
        return 0;
    }

    /** The same for one setup, for an operator that is the better choice only in some. */
    default int rankFor(Setup setup) {
        return rank();
    }

    /** Tells whether a forward model or an inverse follows sound through a {@link Couplant}. If not, the host objects for it. */
    default boolean handlesCouplant() {
        return false;
    }

    /** Tells the same of the speeds of a medium's {@link Surroundings}. */
    default boolean handlesSurroundings() {
        return false;
    }

    /**
     * Returns the features that the component deals with by itself. The host applies the others: it adds them to a forward
     * model, and takes them out of a solver's data or puts them into its data and its model alike.
     */
    default Set<Feature> features() {
        return Set.of();
    }

    /** Returns options that suit a run better than their defaults, as {@code --set} takes them. They may be another component's, and yield to the user's. */
    default List<Setting> defaultsFor(Circumstances run) {
        return List.of();
    }

    /** Returns what a preprocessor or a postprocessor does without being named. Of several with one duty, that of the highest rank is taken. */
    default Set<Duty> duties() {
        return Set.of();
    }

    /** Builds the component. */
    T create(C context);
}
