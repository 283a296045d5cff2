package patina.spi;

import org.osgi.annotation.versioning.ProviderType;

/** Hands a solver the components that the user chose. Each is built when it is first asked for. */
@ProviderType
public interface SolverContext extends Context {
    /** Tells whether the user set an option, and neither the weights, a preset nor its default. Advice on it is of use only then. */
    default boolean isSetByUser(Option<?> option) {
        return true;
    }
    /** Returns the forward model. It checks shapes, and gradients pass through it however it is written. */
    ForwardModel forward();

    /** Builds the forward model of a setup that differs from this context's in its grid, and so has the same data. */
    default ForwardModel forwardFor(Setup other) {
        throw new InputException("This context offers no model for another grid.");
    }

    /** Returns the most accurate forward model for the setup, whichever one the user chose. */
    ForwardModel accurateForward();

    /** Returns the inverse. It checks shapes, and gradients pass through it however it is written. */
    Inverse inverse();

    /** Builds a new network in data space. The name, unique in the solver, prefixes its parameters' names. */
    CorrectionNetwork correctionNetwork(String name, int inputChannels, int outputChannels);

    /** Builds a new network in image space. The name, unique in the solver, prefixes its parameters' names. */
    PrimalNetwork primalNetwork(String name, int inputChannels, int outputChannels);

    /** Returns the prior. */
    default Prior prior() {
        throw new InputException("This context offers no prior.");
    }
}
