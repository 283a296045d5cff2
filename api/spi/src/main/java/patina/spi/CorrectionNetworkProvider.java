package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a correction network. */
@ConsumerType
public interface CorrectionNetworkProvider extends Provider<CorrectionNetwork, NetworkContext> {}
