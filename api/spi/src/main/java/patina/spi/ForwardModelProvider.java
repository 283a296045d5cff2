package patina.spi;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a forward model. */
@ConsumerType
public interface ForwardModelProvider extends Provider<ForwardModel, Context> {
    /**
     * Builds the model with travel times that can be changed, if it has such.
     *
     * @param mostDelay the greatest magnitude of a delay, in pixels
     * @param filter a gain at each frequency in Hz, which the model applies to its data
     */
    default Optional<DelayModel> createDelayed(Context context, double mostDelay, DoubleUnaryOperator filter) {
        return Optional.empty();
    }
}
