/**
 * What a plug-in implements and what it is given: the setup of a measurement, the roles and their providers.
 *
 * <p><b>Units and axes.</b> Values are in SI units, angles in radians. An image is {@code [row, column]} and a volume
 * {@code [depth, y, x]}. Data is {@code [time, detector]}, or {@code [time, y, x]} for a plane. Every tensor is float32
 * and has a batch axis first.
 *
 * <p><b>Ownership.</b> A call neither changes nor closes its arguments. It returns a new array, attached to the manager
 * of its first tensor argument, which the caller owns, and it leaves no other array behind. Tables and parameters
 * belong to {@link patina.spi.Context#manager()}, which the host closes when the run ends.
 *
 * <p><b>Threads.</b> Providers may be called from several threads at once. What they create is used by one thread at a
 * time.
 */
@NullMarked
@Version("1.3.0")
package patina.spi;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
