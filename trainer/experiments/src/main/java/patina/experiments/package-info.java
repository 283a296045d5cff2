/** Simulation, data sets, training, scoring and reports. It is internal; the command line is its only user. */
@NullMarked
package patina.experiments;

import org.jspecify.annotations.NullMarked;
