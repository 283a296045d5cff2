package patina.spi;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** What is known of a run before anything is searched for or solved. From this a provider says when it applies, and which defaults suit. */
@ProviderType
public interface Circumstances {
    /** Returns the setup that the file and the user give. */
    Setup setup();

    /** Returns what kind of scan it is. */
    Acquisition acquisition();

    /** Returns the name of the solver, unless Patina is to choose it. */
    Optional<String> solver();

    /** Tells whether the solver may fit a model to the data, and so gains from a closer one. */
    boolean willFit();

    /** Tells whether the user gave weights or a forward model, which may know no other grid than the setup's. */
    boolean hasOwnModel();

    /** Tells whether the user set an option of some plain name, such as {@code iterations}, for any component. */
    boolean isSet(String option);
}
