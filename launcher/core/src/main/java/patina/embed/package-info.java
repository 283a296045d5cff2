/** Patina inside a Java program. Start at {@link patina.embed.Patina}. */
@NullMarked
@Version("1.3.0")
package patina.embed;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
