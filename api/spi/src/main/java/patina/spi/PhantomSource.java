package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** Draws initial pressures from 0 to 1, for data sets. */
@ConsumerType
@FunctionalInterface
public interface PhantomSource {
    /**
     * Draws one phantom over the setup's grid. Equal arguments give equal phantoms.
     *
     * @param refinement how many values it has for each pixel along each axis
     */
    FloatArray draw(long seed, int refinement);
}
