package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a stage from images to images. Its setup has all that was found in the data. */
@ConsumerType
public interface PostprocessorProvider extends Provider<Stage, Context> {}
