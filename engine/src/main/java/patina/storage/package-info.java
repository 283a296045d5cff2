/** What Patina's own files and several formats share: weights, setups as JSON, raw arrays, text, and safe writing. */
@NullMarked
@Version("1.0.0")
package patina.storage;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
