package patina.spi;

import org.osgi.annotation.versioning.ProviderType;

/** What the host gives a provider to build one network. */
@ProviderType
public interface NetworkContext extends Context {
    /** Returns the prefix of the network's parameter names. */
    String name();

    /** Returns the number of channels that go in. */
    int inputChannels();

    /** Returns the number of channels that come out, which is at most the number that go in. */
    int outputChannels();

    /** Returns the seed for the initial parameters. */
    long seed();
}
