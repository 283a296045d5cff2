package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The network G, which takes the place of a proximal operator in image space. */
@ConsumerType
public interface PrimalNetwork extends Network {}
