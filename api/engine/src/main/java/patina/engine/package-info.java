/**
 * What bundles share above DJL: the engine's start, memory scopes, gradients through any operator, TorchScript for the
 * operations that DJL lacks, and linear building blocks whose transposes are exact.
 */
@NullMarked
@Version("1.3.0")
package patina.engine;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
