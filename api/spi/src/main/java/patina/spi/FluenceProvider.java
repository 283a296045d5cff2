package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a model of the light. Its context's setup is that of the images, with the body's outline if that is known. */
@ConsumerType
public interface FluenceProvider extends Provider<Fluence, Context> {}
