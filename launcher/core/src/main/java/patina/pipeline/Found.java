package patina.pipeline;

import java.util.Set;
import patina.scan.SetupPart;
import patina.spi.Finding;

/**
 * What one calibrator found, as a change to some parts of the setup.
 *
 * @param calibrator its name
 * @param finding its summary, its evidence and its caveat
 * @param parts what it changed
 */
public record Found(String calibrator, Finding finding, Set<SetupPart> parts) {
    public Found {
        parts = Set.copyOf(parts);
    }
}
