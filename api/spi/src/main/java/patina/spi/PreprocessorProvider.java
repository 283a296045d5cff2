package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The service that offers a stage from traces to traces. It runs before anything is found in the data or reconstructed. */
@ConsumerType
public interface PreprocessorProvider extends Provider<Stage, Context> {}
