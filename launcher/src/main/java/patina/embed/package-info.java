/** Patina inside a Java program. Start at {@link patina.embed.Patina}. */
@NullMarked
@Version("1.2.0")
package patina.embed;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
