package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a kind of phantom. */
@ConsumerType
public interface PhantomProvider extends Provider<PhantomSource, Context> {}
