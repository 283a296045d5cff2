/** The stages that a scan passes through, in their order: preprocessing, calibration, the choice of solver, solving and postprocessing. */
@NullMarked
package patina.pipeline;

import org.jspecify.annotations.NullMarked;
