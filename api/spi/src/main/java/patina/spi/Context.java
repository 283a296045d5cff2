package patina.spi;

import ai.djl.ndarray.NDManager;
import org.osgi.annotation.versioning.ProviderType;

/** What the host gives a provider to build one component of a run. */
@ProviderType
public interface Context {
    /** Returns the setup, to which the provider has raised no objection. */
    Setup setup();

    /** Returns the value of one of the provider's options. */
    <T> T get(Option<T> option);

    /** Returns the owner of tables and parameters. It lives as long as the run. */
    NDManager manager();

    /** Shows the user a warning. */
    void warn(String message);
}
