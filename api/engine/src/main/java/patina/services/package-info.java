/**
 * What the host asks of the trainer and picture bundles, so that it compiles against neither. These types join
 * Patina's own modules; they are not part of the API for plug-ins.
 */
@NullMarked
@Version("1.2.0")
package patina.services;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
