package patina.pipeline;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import patina.host.Role;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.scan.SetupPart;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * Every choice that turns the frames of one position into images. It is immutable.
 *
 * @param options how the file is read, and the grid. They name no search and no table of the setup
 * @param traces the digest of the pulse by which the scan is known again
 * @param position the stage's position in mm, if the scan has several
 * @param setup the setup with all that was found
 * @param kept the parts of that setup that the file and the options do not give
 * @param findings what each calibrator said, in their order
 * @param selection the components and their options. It names no solver if that is still to be chosen
 * @param solverOptions the value of each option that the solver and its components had, which a changed default does not change
 * @param weightsDigest the digest of the selection's weights file, or an empty text
 * @param warnings what the choice of the solver warned of
 */
public record Plan(
        ScanOptions options,
        String traces,
        OptionalDouble position,
        Setup setup,
        Set<SetupPart> kept,
        List<Found> findings,
        Selection selection,
        List<Setting> solverOptions,
        String weightsDigest,
        List<String> warnings) {
    public Plan {
        kept = Set.copyOf(kept);
        findings = List.copyOf(findings);
        solverOptions = List.copyOf(solverOptions);
        warnings = List.copyOf(warnings);
    }

    /** Returns this plan with the solver that was chosen for it, which some options and warnings go with. */
    Plan solvedBy(String solver, List<Setting> values, List<String> warned) {
        return new Plan(
                options,
                traces,
                position,
                setup,
                kept,
                findings,
                selection.name(Role.SOLVER).equals(Optional.of(solver))
                        ? selection
                        : selection.with(Role.SOLVER, solver),
                values,
                weightsDigest,
                warned);
    }

    /** Returns this plan without its components and their options. */
    public Plan unchosen() {
        return new Plan(options, traces, position, setup, kept, findings, Selection.NONE, List.of(), "", List.of());
    }

    /** Returns the options for solvers that the calibrators found. */
    List<Setting> hints() {
        return findings.stream()
                .flatMap(found -> found.finding().hints().stream())
                .toList();
    }

    static String digest(Path weights) {
        try {
            return Hashing.sha256().hashBytes(Files.readAllBytes(weights)).toString();
        } catch (IOException e) {
            throw new InputException("Cannot read the weights in %s. Check the path.", weights).causedBy(e);
        }
    }
}
