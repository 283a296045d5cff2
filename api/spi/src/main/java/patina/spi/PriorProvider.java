package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a prior, which the solver {@code fit} takes by {@code --prior}. */
@ConsumerType
public interface PriorProvider extends Provider<Prior, Context> {}
