package patina.embed;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import patina.host.Role;
import patina.options.ScanOptions;
import patina.pipeline.Found;
import patina.pipeline.PlanJson;
import patina.saved.JsonText;
import patina.spi.Finding;
import patina.spi.Setup;
import patina.storage.AtomicFile;

/**
 * Every choice that turns a scan into images: its setup with all that was found, its stages, and its solver with its options and weights. A scan that is
 * opened with it searches for nothing. It is immutable.
 *
 * <pre>{@code
 * Plan plan = scan.reconstructor(Choice.auto()).plan();
 * plan.write(Path.of("plan.json"));
 * ScanFile again = patina.scan("scan.h5", patina.plan("plan.json"), ScanOptions.none(), Monitor.NONE);
 * }</pre>
 */
public final class Plan {
    private final List<patina.pipeline.Plan> positions;

    Plan(List<patina.pipeline.Plan> positions) {
        this.positions = List.copyOf(positions);
    }

    /** Reads what {@link #json} gave. */
    public static Plan parse(String json) {
        return new Plan(PlanJson.read(json, "this text"));
    }

    /** Returns it as JSON in ASCII. */
    public String json() {
        return JsonText.ascii(new GsonBuilder()
                        .setPrettyPrinting()
                        .disableHtmlEscaping()
                        .create()
                        .toJson(PlanJson.write(positions)))
                + "\n";
    }

    /** Writes it as one file, which is wholly old or wholly new after any crash. */
    public void write(Path file) throws IOException {
        AtomicFile.writeText(file, out -> out.write(json()));
    }

    /** Returns the setup of each of the stage's positions. */
    public List<Setup> setups() {
        return positions.stream().map(patina.pipeline.Plan::setup).toList();
    }

    /** Returns the solvers that its positions take, each once. There are none if they are still to be chosen. */
    public List<String> solvers() {
        return positions.stream()
                .flatMap(plan -> plan.selection().name(Role.SOLVER).stream())
                .distinct()
                .toList();
    }

    /** Returns what the calibrators said, position after position. */
    public List<Finding> findings() {
        return positions.stream()
                .flatMap(plan -> plan.findings().stream())
                .map(Found::finding)
                .toList();
    }

    /** Returns the calibrators whose findings changed a setup, each once. */
    public List<String> calibrators() {
        return positions.stream()
                .flatMap(plan -> plan.findings().stream())
                .filter(found -> !found.parts().isEmpty())
                .map(Found::calibrator)
                .distinct()
                .toList();
    }

    /** Returns how the first position is read, and its grid. */
    public ScanOptions options() {
        return positions.get(0).options();
    }

    /** Returns the first position's components, with the options and the weights file that the user gave them. */
    public Choice choice() {
        return Choice.auto().with(positions.get(0).selection());
    }

    /** Returns the stage's positions in mm that it is for, or an empty list for a scan with only one. */
    public List<Double> stagePositions() {
        return positions.stream()
                .flatMap(plan -> plan.position().stream().boxed())
                .toList();
    }

    /** Returns its setups and findings alone, for any solver and any stages. */
    public Plan withoutChoice() {
        return new Plan(positions.stream().map(patina.pipeline.Plan::unchosen).toList());
    }

    /** Returns the files that a scan reads under it: tables of positions, and weights. */
    public List<String> files() {
        return positions.stream()
                .flatMap(plan -> Stream.concat(
                        plan.options().files().stream(), plan.selection().weights().map(Path::toString).stream()))
                .distinct()
                .toList();
    }

    List<patina.pipeline.Plan> positions() {
        return positions;
    }
}
