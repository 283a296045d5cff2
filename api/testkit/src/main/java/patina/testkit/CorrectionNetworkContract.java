package patina.testkit;

import patina.spi.CorrectionNetwork;
import patina.spi.CorrectionNetworkProvider;

/** The contract of a {@link CorrectionNetwork}. */
public abstract class CorrectionNetworkContract extends NetworkContract {
    /** For subclasses. */
    protected CorrectionNetworkContract() {}

    @Override
    protected abstract CorrectionNetworkProvider provider();
}
