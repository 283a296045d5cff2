package patina.scan;

import com.google.common.base.Suppliers;
import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import patina.host.Installation;
import patina.host.Plugins;
import patina.host.Role;
import patina.saved.Architecture;
import patina.saved.JsonText;
import patina.saved.SetupJson;
import patina.spi.Finding;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.Output;

/**
 * How an output was made. It is stored as JSON in ASCII, so that every format can hold it.
 *
 * @param command the call that asked for it
 * @param architecture the components and their options
 * @param weights where the weights are from
 * @param warnings what was warned of, so that whatever reads the output can repeat it
 * @param findings what each calibrator said, by its name
 */
public record Provenance(
        String command,
        Architecture architecture,
        Optional<String> weights,
        List<String> warnings,
        Map<String, Finding> findings) {
    private static final Gson GSON = new Gson();

    /** Returns the record of a command that used no weights and found nothing. */
    public static Provenance of(String command, Architecture architecture) {
        return new Provenance(command, architecture, Optional.empty(), List.of(), Map.of());
    }

    /** Reads the solver, the settings and the warnings of a stored record. */
    static Provenance parse(JsonObject json) {
        Function<String, List<String>> texts =
                key -> json.has(key) ? List.of(GSON.fromJson(json.get(key), String[].class)) : List.of();
        List<Setting> solver = Stream.of(Role.SOLVER.key())
                .filter(json::has)
                .map(key -> new Setting(key, json.get(key).getAsString()))
                .toList();
        return of(
                        "",
                        new Architecture(
                                solver,
                                texts.apply("settings").stream()
                                        .map(Setting::parse)
                                        .toList()))
                .withWarnings(texts.apply("warnings"));
    }

    /** Returns this record with the warnings among some notes. */
    public Provenance withWarnings(List<String> notes) {
        return new Provenance(
                command,
                architecture,
                weights,
                notes.stream().filter(Monitor::isWarning).distinct().toList(),
                findings);
    }

    /** Returns why the images must not be unmixed, if their solver is installed and says so. */
    public Optional<String> objectionToUnmixing(Plugins plugins) {
        String prefix = Role.SOLVER.key() + ".";
        List<Setting> own = architecture.settings().stream()
                .filter(each -> each.key().startsWith(prefix))
                .map(each -> new Setting(each.key().substring(prefix.length()), each.value()))
                .toList();
        return plugins.all(Role.SOLVER).stream()
                .filter(each -> architecture.component(Role.SOLVER.key()).equals(Optional.of(each.name())))
                .findFirst()
                .flatMap(each -> each.objectionToUnmixing(own));
    }

    /** Returns why the images' ratios between wavelengths may be wrong, if they are of a scanner with a response and from a solver that fits nothing. */
    public Optional<String> caveatAboutUnmixing(Plugins plugins, Setup setup) {
        return plugins.all(Role.SOLVER).stream()
                .filter(each -> architecture.component(Role.SOLVER.key()).equals(Optional.of(each.name())))
                .filter(each -> !each.fitsData() && setup.transducer().isPresent())
                .findFirst()
                .map(
                        each -> "Warning: " + each.name()
                                + " leaves the scanner's response and a haze in its images, which shift sO2. Reconstruct with tv.");
    }

    /** Returns an output with this record, to which its own setup and axes are added. */
    public Output addedTo(Output output) {
        return addedTo(output, Optional::empty);
    }

    /** The same with the plan that made the images. */
    public Output addedTo(Output output, Supplier<Optional<JsonObject>> plan) {
        return output.withProvenanceFrom(Suppliers.memoize(() -> text(output, plan.get())));
    }

    private String text(Output output, Optional<JsonObject> plan) {
        Setup setup = output.setup();
        JsonObject json = new JsonObject();
        json.addProperty("format_version", SetupJson.version(setup));
        json.addProperty("patina", Installation.version());
        json.addProperty("command", command);
        architecture.components().forEach(component -> json.addProperty(component.key(), component.value()));
        json.add(
                "settings",
                GSON.toJsonTree(
                        architecture.settings().stream().map(Setting::toString).toList()));
        weights.ifPresent(source -> json.addProperty("weights", source));
        json.add("warnings", GSON.toJsonTree(warnings));
        JsonObject found = new JsonObject();
        findings.forEach((name, finding) -> found.add(name, json(finding)));
        json.add("findings", found);
        json.add("setup", SetupJson.tree(setup));
        json.add("origin", GSON.toJsonTree(output.origin()));
        json.add("axes", GSON.toJsonTree(output.directions()));
        output.axes().forEach(axis -> json.add(axis.key(), GSON.toJsonTree(axis.values())));
        if (!output.quantities().isEmpty()) {
            json.add("quantities", GSON.toJsonTree(output.quantities()));
        }
        plan.ifPresent(stored -> json.add("plan", stored));
        return JsonText.ascii(json.toString());
    }

    private static JsonObject json(Finding finding) {
        JsonObject json = new JsonObject();
        json.addProperty("summary", finding.summary());
        json.addProperty("applied", finding.setup().isPresent());
        finding.caveat().ifPresent(reason -> json.addProperty("caveat", reason));
        if (Double.isFinite(finding.misfitBefore() + finding.misfitAfter())) {
            json.addProperty("misfit_before", finding.misfitBefore());
            json.addProperty("misfit_after", finding.misfitAfter());
        }
        return json;
    }
}
