/**
 * The parts of a learned solver. A scheme is a {@link patina.solvers.common.Step}; a {@link
 * patina.solvers.common.Loop} repeats it and takes its gradient; {@link patina.solvers.common.LearnedSolver} adds the
 * scaling and the reporting.
 */
@NullMarked
@Version("1.1.0")
package patina.solvers.common;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
