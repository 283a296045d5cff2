/** What a user says about a scan, as typed values. Start at {@link patina.options.ScanOptions}. */
@NullMarked
@Version("1.2.0")
package patina.options;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
