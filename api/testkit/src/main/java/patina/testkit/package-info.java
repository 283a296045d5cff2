/**
 * JUnit 5 contract tests for the five roles. Extend the class for your role and return your provider; every test of the
 * contract then runs on it, without an OSGi framework.
 */
@NullMarked
@Version("1.2.0")
package patina.testkit;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
