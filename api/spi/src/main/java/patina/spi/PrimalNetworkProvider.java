package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a primal network. */
@ConsumerType
public interface PrimalNetworkProvider extends Provider<PrimalNetwork, NetworkContext> {}
