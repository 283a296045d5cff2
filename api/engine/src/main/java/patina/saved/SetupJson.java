package patina.saved;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.engine.Reframing;
import patina.spi.Couplant;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Waves;

/** A {@link Setup} as JSON in SI units, as weights, data sets and outputs record it. Those files carry its version. */
public final class SetupJson {
    private static final Gson GSON = new Gson();

    private record Layer(double speed, Position apex, Position normal, double radius) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Table(int[] shape, float[] values) {}

    private SetupJson() {}

    /** Returns the setup as a JSON object. */
    public static String write(Setup setup) {
        return tree(setup).toString();
    }

    /** The same as a new tree, for a record that holds it. */
    public static JsonObject tree(Setup setup) {
        JsonObject json = new JsonObject();
        json.add("size", GSON.toJsonTree(setup.grid().shape()));
        json.addProperty("pixel", setup.grid().pixel());
        json.addProperty("sensor", setup.sensor().kind());
        json.add("detectors", GSON.toJsonTree(setup.sensor().shape()));
        if (setup.sensor() instanceof PlanarSensor planar) {
            json.addProperty("pitch", planar.pitch(0));
            if (!planar.hasOnePitch()) {
                json.addProperty("pitch_x", planar.pitch(1));
            }
        } else if (setup.sensor() instanceof RingSensor ring) {
            json.addProperty("radius", ring.radius());
            json.addProperty("start_angle", ring.angle(0));
            json.addProperty("arc", ring.span());
        } else {
            json.add("positions", GSON.toJsonTree(setup.sensor().positions(setup.grid())));
        }
        json.addProperty("samples", setup.time().samples());
        json.addProperty("dt", setup.time().dt());
        json.addProperty("time_zero", setup.time().timeZero());
        json.add("sound_speed", field(setup.medium().soundSpeeds()));
        json.add("density", field(setup.medium().densities()));
        json.addProperty("alpha_coeff", setup.medium().alphaCoefficient());
        json.addProperty("alpha_power", setup.medium().alphaPower());
        json.addProperty("waves", setup.waves().name());
        json.add("dead_channels", GSON.toJsonTree(setup.deadChannels()));
        setup.transducer().ifPresent(response -> {
            json.addProperty("centre_frequency", response.centreFrequency());
            json.addProperty("bandwidth", response.bandwidth());
        });
        json.asMap().putAll(InstrumentJson.ofVersion2(setup).asMap());
        setup.medium()
                .couplant()
                .ifPresent(layer -> json.add(
                        "couplant",
                        GSON.toJsonTree(new Layer(layer.speed(), layer.apex(), layer.normal(), layer.radius()))));
        setup.medium().outline().ifPresent(mask -> json.add("outline", GSON.toJsonTree(edges(mask))));
        SurroundingsTable.of(setup)
                .ifPresent(
                        table -> json.add("surroundings", GSON.toJsonTree(new Table(table.shape(), table.values()))));
        return json;
    }

    /** Returns the format version of a file that holds this setup: the first that has a place for all its parts. */
    public static int version(Setup setup) {
        if (Reframing.needsSurroundings(setup)
                || (setup.sensor() instanceof PlanarSensor plane && !plane.hasOnePitch())) {
            return 4;
        }
        return setup.medium().couplant().isPresent() || setup.medium().outline().isPresent()
                ? 3
                : InstrumentJson.ofVersion2(setup).isEmpty() ? 1 : 2;
    }

    /** Tells whether this release reads files of a format version. */
    public static boolean reads(@Nullable String version) {
        return version != null && List.of("1", "2", "3", "4").contains(version);
    }

    /** Reads what {@link #write} wrote. */
    public static Setup read(String text) {
        JsonObject json = JsonParser.parseString(text).getAsJsonObject();
        Grid grid = Grid.of(number(json, "pixel"), GSON.fromJson(json.get("size"), int[].class));
        TimeAxis time =
                TimeAxis.of((int) number(json, "samples"), number(json, "dt")).withTimeZero(number(json, "time_zero"));
        Medium medium = Medium.of(1)
                .withSoundSpeed(field(json.get("sound_speed"), grid))
                .withDensity(field(json.get("density"), grid))
                .withAbsorption(number(json, "alpha_coeff"), number(json, "alpha_power"))
                .withCouplant(Optional.ofNullable(GSON.fromJson(json.get("couplant"), Layer.class))
                        .map(layer -> Couplant.of(layer.speed, layer.apex, layer.normal, layer.radius))
                        .orElse(null))
                .withOutline(json.has("outline") ? mask(GSON.fromJson(json.get("outline"), int[].class), grid) : null)
                .withSurroundings(Optional.ofNullable(GSON.fromJson(json.get("surroundings"), Table.class))
                        .map(table -> SurroundingsTable.read(FloatArray.of(table.values, table.shape)))
                        .orElse(null));
        return InstrumentJson.read(json, Setup.builder(grid, sensor(json), time, medium))
                .waves(Waves.valueOf(json.get("waves").getAsString()))
                .deadChannels(List.of(GSON.fromJson(json.get("dead_channels"), Integer[].class)))
                .build();
    }

    /** Reads the setup in an output's record of how it was made. */
    public static Setup inProvenance(String provenance) {
        JsonObject record = JsonParser.parseString(provenance).getAsJsonObject();
        String version = record.get("format_version").getAsString();
        if (!reads(version)) {
            throw new InputException("Its record has format version %s, which needs a newer Patina.", version);
        }
        return read(record.get("setup").toString());
    }

    /** Returns the row-major indices at which a mask changes, from 0 before the first pixel. */
    private static int[] edges(FloatArray mask) {
        float[] values = mask.values();
        return IntStream.range(0, values.length)
                .filter(i -> values[i] != (i == 0 ? 0 : values[i - 1]))
                .toArray();
    }

    private static FloatArray mask(int[] edges, Grid grid) {
        FloatArray mask = FloatArray.zeros(grid.shape());
        for (int k = 0; k < edges.length; k += 2) {
            Arrays.fill(mask.values(), edges[k], k + 1 < edges.length ? edges[k + 1] : mask.values().length, 1);
        }
        return mask;
    }

    private static Sensor sensor(JsonObject json) {
        int[] detectors = GSON.fromJson(json.get("detectors"), int[].class);
        return switch (json.get("sensor").getAsString()) {
            case "line" -> PlanarSensor.line(detectors[0], number(json, "pitch"));
            case "plane" ->
                PlanarSensor.plane(
                        detectors[0],
                        detectors[1],
                        number(json, "pitch"),
                        number(json, json.has("pitch_x") ? "pitch_x" : "pitch"));
            case "ring" ->
                RingSensor.arc(detectors[0], number(json, "radius"), number(json, "start_angle"), number(json, "arc"));
            default -> PointSensor.of(List.of(GSON.fromJson(json.get("positions"), Position[].class)));
        };
    }

    private static double number(JsonObject json, String key) {
        return json.get(key).getAsDouble();
    }

    private static JsonElement field(FloatArray field) {
        return field.rank() == 0 ? GSON.toJsonTree(field.values()[0]) : GSON.toJsonTree(field.values());
    }

    private static FloatArray field(JsonElement json, Grid grid) {
        return json.isJsonArray()
                ? FloatArray.of(GSON.fromJson(json, float[].class), grid.shape())
                : FloatArray.of(new float[] {json.getAsFloat()});
    }
}
