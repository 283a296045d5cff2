/** File formats as services. Readers find arrays and what a file says about its scan; writers take frames one by one. */
@NullMarked
@Version("1.3.0")
package patina.spi.io;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
