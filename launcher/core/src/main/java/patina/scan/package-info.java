/** From a file to frames and a setup, and from images to a file. It is internal; programs use {@code patina.embed}. */
@NullMarked
package patina.scan;

import org.jspecify.annotations.NullMarked;
