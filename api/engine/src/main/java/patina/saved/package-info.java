/**
 * What Patina saves of its own: weights, checkpoints and the record of a setup. The files' formats last; these types join
 * Patina's own modules, and are not part of the API for plug-ins.
 */
@NullMarked
@Version("1.3.0")
package patina.saved;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
