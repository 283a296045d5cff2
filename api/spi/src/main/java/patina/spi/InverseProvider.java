package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers an inverse. */
@ConsumerType
public interface InverseProvider extends Provider<Inverse, Context> {}
