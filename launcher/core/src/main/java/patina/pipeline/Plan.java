package patina.pipeline;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.Description;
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

    /** Returns the plan of a setup that no scan has led to. Its options say how to read an array of its data. */
    public static Plan ofModel(Setup setup) {
        ScanOptions described = Description.of(setup, ScanOptions.none()).options();
        ScanOptions options = described
                .without(Field.RESPONSE)
                .without(Field.DEAD_CHANNELS)
                .with(Field.SOUND_SPEED, Math.rint(setup.medium().soundSpeed()));
        return new Plan(
                options,
                "",
                OptionalDouble.empty(),
                setup,
                EnumSet.allOf(SetupPart.class),
                List.of(),
                Selection.NONE,
                List.of(),
                "",
                List.of());
    }

    /** Returns this plan's choices for a setup. What was found of another one no longer holds, but for the options of solvers. */
    public Plan withSetup(Setup other) {
        if (other.equals(setup)) {
            return this;
        }
        Plan bare = ofModel(other);
        List<Found> weights =
                findings.stream().filter(found -> found.parts().isEmpty()).toList();
        return new Plan(
                bare.options,
                "",
                position,
                other,
                bare.kept,
                weights,
                selection,
                solverOptions,
                weightsDigest,
                warnings);
    }

    /** Returns this plan under the user's further components and options. */
    public Plan under(Selection chosen, Plugins plugins) {
        Replay replay = Replay.of(this);
        Selection merged = replay.beneath(chosen, plugins);
        return choosing(
                merged.name(Role.SOLVER)
                        .or(merged::solverOfWeights)
                        .map(name -> merged.with(Role.SOLVER, name))
                        .orElse(merged)
                        .withoutHints()
                        .distinct(),
                replay.keepsSolver(chosen) ? solverOptions : List.of(),
                merged.weights().map(Plan::digest).orElse(""),
                warnings);
    }

    /** Returns what a solver for its setup is built with: a selection over its own, and beneath both what was found. */
    public Selection solving(Selection chosen, Plugins plugins) {
        Replay replay = Replay.of(this);
        List<Setting> found = Stream.concat(
                        hints().stream(), replay.keepsSolver(chosen) ? solverOptions.stream() : Stream.empty())
                .toList();
        return replay.beneath(chosen, plugins).over(Replay.withoutFiles(found, plugins));
    }

    /** Returns this plan with the solver that was chosen for it, which some options and warnings go with. */
    Plan solvedBy(String solver, List<Setting> values, List<String> warned) {
        return choosing(
                selection.name(Role.SOLVER).equals(Optional.of(solver))
                        ? selection
                        : selection.with(Role.SOLVER, solver),
                values,
                weightsDigest,
                warned);
    }

    /** Returns this plan without its components and their options. */
    public Plan unchosen() {
        return choosing(Selection.NONE, List.of(), "", List.of());
    }

    private Plan choosing(Selection chosen, List<Setting> values, String digest, List<String> warned) {
        return new Plan(options, traces, position, setup, kept, findings, chosen, values, digest, warned);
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
