package patina.embed;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import patina.host.Role;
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

    List<patina.pipeline.Plan> positions() {
        return positions;
    }
}
