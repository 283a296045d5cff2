package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a forward model. */
@ConsumerType
public interface ForwardModelProvider extends Provider<ForwardModel, Context> {}
