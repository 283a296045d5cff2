package patina.pipeline;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.saved.SetupJson;
import patina.scan.SetupPart;
import patina.spi.Finding;
import patina.spi.InputException;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Surroundings;

/** The plans of a scan's positions as one JSON object. Long lists of numbers, which maps are, are stored packed. */
public final class PlanJson {
    private static final String FORMAT = "patina-plan";
    private static final int VERSION = 1;
    private static final int LONGEST_PLAIN_LIST = 1024;
    private static final int MOST_UNPACKED_BYTES = 1 << 28;
    private static final Gson GSON = new Gson();

    /** The layout of one position. Its names are part of the format. */
    private record Stored(
            List<String> options,
            String traces,
            @Nullable Double positionMm,
            List<String> components,
            List<String> settings,
            List<String> solverOptions,
            @Nullable String weights,
            String weightsDigest,
            List<String> warnings,
            List<StoredFinding> findings,
            List<String> kept,
            JsonObject setup,
            @Nullable Whole subject) {}

    private record StoredFinding(
            String calibrator,
            String summary,
            @Nullable String caveat,
            List<String> changes,
            List<String> options,
            List<Double> misfit) {}

    /** The medium on the grid that holds the whole subject. */
    private record Whole(Position centre, JsonObject setup) {}

    private PlanJson() {}

    public static JsonObject write(List<Plan> plans) {
        JsonObject json = new JsonObject();
        json.addProperty("format", FORMAT);
        json.addProperty("format_version", VERSION);
        json.add(
                "positions",
                GSON.toJsonTree(plans.stream().map(PlanJson::stored).toList()));
        return json;
    }

    /** Reads a plan's text, or an output's record that holds one. Errors name a source. */
    public static List<Plan> read(String text, String source) {
        try {
            JsonObject root = JsonParser.parseString(text).getAsJsonObject();
            JsonObject json = root.get("plan") instanceof JsonObject recorded ? recorded : root;
            if (!new JsonPrimitive(FORMAT).equals(json.get("format"))) {
                throw new InputException(
                        "%s holds no plan. Make one with 'patina plan', or give an output of 'patina reconstruct'.",
                        source);
            } else if (!new JsonPrimitive(VERSION).equals(json.get("format_version"))) {
                throw new InputException(
                        "The plan in %s has format version %s, but this Patina reads version %d. Use the Patina that made it.",
                        source, json.get("format_version"), VERSION);
            }
            List<Plan> plans = Stream.of(GSON.fromJson(json.get("positions"), Stored[].class))
                    .map(PlanJson::plan)
                    .toList();
            Objects.checkIndex(0, plans.size());
            return plans;
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(
                            "The plan in %s is damaged or cut short. Make it again with 'patina plan'.", source)
                    .causedBy(e);
        }
    }

    private static Stored stored(Plan plan) {
        Setup setup = plan.setup();
        Optional<Surroundings> whole = setup.medium()
                .surroundings()
                .filter(known -> known.medium().outline().isPresent());
        return new Stored(
                texts(plan.options().settings()),
                plan.traces(),
                plan.position().stream().boxed().findFirst().orElse(null),
                texts(plan.selection().names()),
                texts(plan.selection().settings()),
                texts(plan.solverOptions()),
                plan.selection()
                        .weights()
                        .map(file -> file.toAbsolutePath().toString())
                        .orElse(null),
                plan.weightsDigest(),
                plan.warnings(),
                plan.findings().stream().map(PlanJson::stored).toList(),
                keys(plan.kept()),
                packed(
                        whole.isEmpty()
                                ? setup
                                : setup.toBuilder()
                                        .medium(setup.medium().withSurroundings(null))
                                        .build()),
                whole.map(known -> new Whole(
                                known.centre(),
                                packed(Setup.builder(
                                                known.grid(),
                                                PointSensor.of(List.of(Position.ORIGIN)),
                                                setup.time(),
                                                known.medium())
                                        .build())))
                        .orElse(null));
    }

    private static StoredFinding stored(Found found) {
        Finding finding = found.finding();
        return new StoredFinding(
                found.calibrator(),
                finding.summary(),
                finding.caveat().orElse(null),
                keys(found.parts()),
                texts(finding.hints()),
                Double.isFinite(finding.misfitBefore() + finding.misfitAfter())
                        ? List.of(finding.misfitBefore(), finding.misfitAfter())
                        : List.of());
    }

    private static Plan plan(Stored stored) {
        Setup own = unpacked(stored.setup);
        Setup setup = Optional.ofNullable(stored.subject)
                .map(whole -> {
                    Setup wide = unpacked(whole.setup);
                    return own.toBuilder()
                            .medium(own.medium()
                                    .withSurroundings(Surroundings.of(wide.grid(), whole.centre, wide.medium())))
                            .build();
                })
                .orElse(own);
        return new Plan(
                ScanOptions.parse(settings(stored.options)),
                Objects.requireNonNull(stored.traces),
                stored.positionMm == null ? OptionalDouble.empty() : OptionalDouble.of(stored.positionMm),
                setup,
                parts(stored.kept),
                stored.findings.stream().map(each -> found(each, setup)).toList(),
                new Selection(
                        settings(stored.components),
                        settings(stored.settings),
                        List.of(),
                        Optional.ofNullable(stored.weights).map(Path::of),
                        Selection.NONE.device(),
                        0),
                settings(stored.solverOptions),
                Objects.requireNonNull(stored.weightsDigest),
                stored.warnings);
    }

    private static Found found(StoredFinding stored, Setup setup) {
        String summary = Objects.requireNonNull(stored.summary);
        Finding finding = (stored.changes.isEmpty() ? Finding.nothing(summary) : Finding.of(setup, summary))
                .withHints(settings(stored.options));
        finding = stored.misfit.isEmpty() ? finding : finding.withMisfit(stored.misfit.get(0), stored.misfit.get(1));
        return new Found(
                Objects.requireNonNull(stored.calibrator),
                stored.caveat == null ? finding : finding.withCaveat(stored.caveat),
                parts(stored.changes));
    }

    private static List<String> texts(List<Setting> settings) {
        return settings.stream().map(Setting::toString).toList();
    }

    private static List<Setting> settings(List<String> texts) {
        return texts.stream()
                .map(text -> new Setting(text.substring(0, text.indexOf('=')), text.substring(text.indexOf('=') + 1)))
                .toList();
    }

    private static List<String> keys(Set<SetupPart> parts) {
        return parts.stream().sorted().map(SetupPart::key).toList();
    }

    private static Set<SetupPart> parts(List<String> keys) {
        return keys.stream()
                .map(key -> SetupPart.valueOf(key.toUpperCase(Locale.ROOT).replace('-', '_')))
                .collect(Collectors.toSet());
    }

    /** A packed list is its JSON text under gzip, in Base64. */
    private static JsonObject packed(Setup setup) {
        JsonObject json = SetupJson.tree(setup);
        for (String key : List.copyOf(json.keySet())) {
            if (json.get(key) instanceof JsonArray list && list.size() > LONGEST_PLAIN_LIST) {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                try (OutputStream out = new GZIPOutputStream(bytes)) {
                    out.write(json.remove(key).toString().getBytes(StandardCharsets.UTF_8));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                json.addProperty(key + ".gz", Base64.getEncoder().encodeToString(bytes.toByteArray()));
            }
        }
        return json;
    }

    private static Setup unpacked(JsonObject packed) {
        JsonObject json = packed.deepCopy();
        for (String key : packed.keySet()) {
            if (key.endsWith(".gz")) {
                try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(
                        Base64.getDecoder().decode(packed.get(key).getAsString())))) {
                    json.add(
                            key.substring(0, key.length() - ".gz".length()),
                            JsonParser.parseString(
                                    new String(in.readNBytes(MOST_UNPACKED_BYTES), StandardCharsets.UTF_8)));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
        return SetupJson.read(json.toString());
    }
}
