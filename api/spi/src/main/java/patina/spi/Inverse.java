package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * The operator A-dagger, from data to an estimate of the image in the data's units. It is not the forward model's
 * adjoint. Its own {@link #adjoint} goes from image to data and serves gradients and norms.
 */
@ConsumerType
public interface Inverse extends LinearOperator {}
