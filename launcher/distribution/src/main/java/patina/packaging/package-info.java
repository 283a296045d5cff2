/** Builds the archive and the wheel that carry their own Java. None of it is shipped. */
@NullMarked
package patina.packaging;

import org.jspecify.annotations.NullMarked;
