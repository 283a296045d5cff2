/** Many scans with one setup, on this machine or through Slurm. It uses Patina's public API alone. */
@NullMarked
package patina.batch;

import org.jspecify.annotations.NullMarked;
