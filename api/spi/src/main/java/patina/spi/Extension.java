package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** Something that a bundle registers as a Declarative Services component and that users choose by name. */
@ConsumerType
public interface Extension {
    /** Returns a name in lower case with hyphens, unique within its role. */
    String name();

    /** Returns one line of help. */
    String description();
}
