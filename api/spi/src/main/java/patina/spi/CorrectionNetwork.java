package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The network F, which corrects an approximate forward model in data space. */
@ConsumerType
public interface CorrectionNetwork extends Network {}
