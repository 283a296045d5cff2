package patina.storage;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import patina.spi.Position;

/** Named outlines as a GeoJSON collection of features (RFC 7946), with coordinates in mm along a figure's axes. QuPath's count pixels. */
public final class GeoJson {
    private static final int VERSION = 1;
    private static final String POSITION = "position_mm";
    private static final double FARTHEST = 1e7;
    private static final int MOST_PARTS = 10_000;
    private static final Pattern PLACE = Pattern.compile("line \\d+ column \\d+");

    /**
     * One region.
     *
     * @param name its name
     * @param position the position or slice that it is tied to, in mm
     * @param rings its closed outlines, with x across and y down; what an odd number of them enclose belongs to it
     */
    public record Feature(String name, OptionalDouble position, List<List<Position>> rings) {}

    /**
     * What a file holds.
     *
     * @param inMillimetres the regions that count mm
     * @param inPixels those that count pixels
     * @param skipped the names of the features that enclose nothing, such as points
     */
    public record Contents(List<Feature> inMillimetres, List<ImageJRois.Roi> inPixels, List<String> skipped) {}

    private GeoJson() {}

    /** Reads the regions that count mm. */
    public static List<Feature> read(String text) throws IOException {
        return contents(text).inMillimetres;
    }

    /** Reads a collection, a list of features, one feature, or a bare geometry. */
    public static Contents contents(String text) throws IOException {
        Contents all = new Contents(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List<JsonElement> features = features(text);
        for (int i = 0; i < features.size(); i++) {
            try {
                add(features.get(i).getAsJsonObject(), i + 1, all);
            } catch (IllegalStateException
                    | ClassCastException
                    | UnsupportedOperationException
                    | NumberFormatException
                    | IndexOutOfBoundsException e) {
                throw new IOException(
                        "its feature " + (i + 1)
                                + " is damaged: a polygon needs a list of rings, each a list of [x, y]",
                        e);
            }
        }
        if (!features.isEmpty() && all.skipped.size() == features.size()) {
            throw new IOException("it has no polygon");
        }
        return all;
    }

    private static List<JsonElement> features(String text) throws IOException {
        try {
            JsonElement root = JsonParser.parseString(text);
            if (!(root instanceof JsonObject object)) {
                return root.getAsJsonArray().asList();
            } else if (object.has("patina_version")
                    && object.get("patina_version").getAsInt() > VERSION) {
                throw new IOException("it is from a later Patina");
            }
            return object.has("features") ? object.getAsJsonArray("features").asList() : List.of(object);
        } catch (JsonParseException e) {
            Matcher place = PLACE.matcher(String.valueOf(e.getMessage()));
            throw new IOException("it is damaged" + (place.find() ? " at " + place.group() : ""), e);
        } catch (IllegalStateException | ClassCastException | UnsupportedOperationException | NumberFormatException e) {
            throw new IOException("it is damaged, or no GeoJSON: it needs a list of features", e);
        }
    }

    private static void add(JsonObject json, int number, Contents all) throws IOException {
        JsonObject properties = json.get("properties") instanceof JsonObject found ? found : new JsonObject();
        JsonObject named = !properties.has("name") && properties.get("classification") instanceof JsonObject kind
                ? kind
                : properties;
        String name = named.get("name") instanceof JsonPrimitive given ? given.getAsString() : Integer.toString(number);
        JsonObject geometry = json.get("geometry") instanceof JsonObject found ? found : json;
        List<List<List<Position>>> polygons = polygons(geometry);
        if (polygons.size() > MOST_PARTS) {
            throw new IOException("its feature " + number + " has over " + MOST_PARTS + " parts");
        } else if (polygons.isEmpty()) {
            all.skipped.add(name);
        } else if (properties.has("objectType")
                || properties.has("object_type")
                || (json.get("id") instanceof JsonPrimitive id
                        && id.getAsString().matches("Path\\w+Object"))) {
            // QuPath counts from the corner of the first pixel, and leaves out the plane of the first slice.
            all.inPixels.add(new ImageJRois.Roi(
                    name,
                    OptionalInt.of(
                            geometry.get("plane") instanceof JsonObject plane && plane.has("z")
                                    ? Math.max(0, plane.get("z").getAsInt())
                                    : 0),
                    Polygons.union(polygons).stream()
                            .map(ring -> ring.stream()
                                    .map(at -> at.minus(new Position(0.5, 0.5, 0)))
                                    .toList())
                            .toList()));
        } else {
            all.inMillimetres.add(new Feature(
                    name,
                    properties.get(POSITION) instanceof JsonPrimitive at
                            ? OptionalDouble.of(number(at))
                            : OptionalDouble.empty(),
                    Polygons.union(polygons)));
        }
    }

    private static List<List<List<Position>>> polygons(JsonObject geometry) {
        Function<String, Stream<JsonElement>> listed =
                key -> geometry.asMap().getOrDefault(key, JsonNull.INSTANCE).getAsJsonArray().asList().stream();
        return switch (geometry.get("type") instanceof JsonPrimitive type ? type.getAsString() : "") {
            case "Polygon" -> List.of(rings(listed.apply("coordinates")));
            case "MultiPolygon" ->
                listed.apply("coordinates")
                        .map(part -> rings(part.getAsJsonArray().asList().stream()))
                        .toList();
            case "GeometryCollection" ->
                listed.apply("geometries")
                        .flatMap(each -> polygons(each.getAsJsonObject()).stream())
                        .toList();
            default -> List.of();
        };
    }

    private static List<List<Position>> rings(Stream<JsonElement> rings) {
        return rings.map(ring -> ring.getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsJsonArray)
                        .map(at -> new Position(number(at.get(0)), number(at.get(1)), 0))
                        .toList())
                .toList();
    }

    private static double number(JsonElement json) {
        if (!(Math.abs(json.getAsDouble()) < FARTHEST)) {
            throw new NumberFormatException();
        }
        return json.getAsDouble();
    }

    /** Returns the text. A region of separate parts is a multi-polygon. */
    public static String write(List<Feature> features) {
        JsonObject root = typed("FeatureCollection");
        root.addProperty("patina_version", VERSION);
        JsonArray all = new JsonArray();
        for (Feature each : features) {
            JsonObject properties = new JsonObject();
            properties.addProperty("name", each.name);
            each.position.ifPresent(at -> properties.addProperty(POSITION, at));
            List<List<List<List<Double>>>> parts = Polygons.parts(each.rings).stream()
                    .map(part -> part.stream().map(GeoJson::closed).toList())
                    .toList();
            JsonObject geometry = typed(parts.size() == 1 ? "Polygon" : "MultiPolygon");
            geometry.add("coordinates", new Gson().toJsonTree(parts.size() == 1 ? parts.get(0) : parts));
            JsonObject feature = typed("Feature");
            feature.add("properties", properties);
            feature.add("geometry", geometry);
            all.add(feature);
        }
        root.add("features", all);
        return root + "\n";
    }

    private static List<List<Double>> closed(List<Position> ring) {
        boolean open = !ring.get(0).equals(ring.get(ring.size() - 1));
        return Stream.concat(ring.stream(), ring.stream().limit(open ? 1 : 0))
                .map(at -> List.of(at.x(), at.y()))
                .toList();
    }

    private static JsonObject typed(String type) {
        JsonObject json = new JsonObject();
        json.addProperty("type", type);
        return json;
    }
}
