package patina.spi;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A differentiable map from {@code [batch, input channels, axes]} to {@code [batch, output channels, axes]} that takes
 * any size. Before training it returns the first channels of its input, so a scheme starts as its classical form.
 */
@ConsumerType
public interface Network {
    /** Applies the network in tensor operations. */
    NDArray apply(NDArray input);

    /** Returns its parameters, in a fixed order. */
    List<Parameter> parameters();
}
