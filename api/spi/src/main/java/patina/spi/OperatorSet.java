package patina.spi;

import ai.djl.ndarray.NDManager;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.annotation.versioning.ProviderType;

/** The operators for one setup. Each is built when it is first asked for, which must be outside any scope. */
@ProviderType
public interface OperatorSet extends AutoCloseable {
    /** Returns the owner of their tables. */
    NDManager manager();

    /** Returns what is done to recorded data before it is fitted: blanking, gains, delays, the response's phase and the pass band. */
    LinearOperator conditioning();

    /** Returns the model of conditioned data. */
    ForwardModel forward();

    /** Returns the inverse, which takes conditioned data. */
    Inverse inverse();

    /** Builds the model of the user's choice, or else any, with travel times that can be changed. See {@link ForwardModelProvider#createDelayed}. */
    Optional<DelayModel> delayed(double mostDelay, DoubleUnaryOperator filter);

    /** Frees their native memory. */
    @Override
    void close();
}
