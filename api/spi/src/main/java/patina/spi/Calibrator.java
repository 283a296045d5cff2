package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** Finds a part of the setup in the data. */
@ConsumerType
@FunctionalInterface
public interface Calibrator {
    /** Does the search. The host calls it once. */
    Finding calibrate();
}
