/** What readers and writers of file formats share: stored arrays, sinks for frames, text and atomic files. */
@NullMarked
@Version("1.2.0")
package patina.storage;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
