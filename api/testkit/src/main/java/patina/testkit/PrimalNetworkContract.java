package patina.testkit;

import patina.spi.PrimalNetwork;
import patina.spi.PrimalNetworkProvider;

/** The contract of a {@link PrimalNetwork}. */
public abstract class PrimalNetworkContract extends NetworkContract {
    /** For subclasses. */
    protected PrimalNetworkContract() {}

    @Override
    protected abstract PrimalNetworkProvider provider();
}
