package patina.spi;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** A solver with parameters. The host loads them from a weights file, and the trainer improves them. */
@ConsumerType
public interface TrainableSolver extends Solver {
    /** Returns its parameters, in a fixed order and with unique names. */
    List<Parameter> parameters();

    /**
     * Reconstructs a batch, and adds the gradient of the loss to {@code gradients}, which holds one array for each
     * parameter, in their order.
     *
     * @return the loss
     */
    double addGradients(NDArray data, Loss loss, NDList gradients);

    /** Returns option values that it worked out by itself, such as step sizes, which its weights must record. */
    default List<Setting> derivedSettings() {
        return List.of();
    }
}
