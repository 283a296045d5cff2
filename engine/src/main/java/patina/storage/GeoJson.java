package patina.storage;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import patina.spi.Position;

/** Named outlines as a GeoJSON collection of features (RFC 7946), with coordinates in mm along a figure's axes. */
public final class GeoJson {
    private static final int VERSION = 1;
    private static final String POSITION = "position_mm";
    private static final double FARTHEST = 1e7;

    /**
     * One region.
     *
     * @param name its name
     * @param position the position or slice that it is tied to, in mm
     * @param rings its closed outlines, with x across and y down; what an odd number of them enclose belongs to it
     */
    public record Feature(String name, OptionalDouble position, List<List<Position>> rings) {}

    private GeoJson() {}

    /** Reads polygons and multi-polygons. */
    public static List<Feature> read(String text) throws IOException {
        try {
            JsonObject root = JsonParser.parseString(text).getAsJsonObject();
            if (root.has("patina_version") && root.get("patina_version").getAsInt() > VERSION) {
                throw new IOException("it is from a later Patina");
            }
            List<Feature> features = new ArrayList<>();
            for (JsonElement each :
                    root.has("features") ? root.getAsJsonArray("features").asList() : List.of(root)) {
                features.add(feature(each.getAsJsonObject(), features.size() + 1));
            }
            return features;
        } catch (JsonParseException
                | IllegalStateException
                | ClassCastException
                | UnsupportedOperationException
                | NumberFormatException
                | IndexOutOfBoundsException e) {
            throw new IOException("it is damaged, or no GeoJSON of polygons", e);
        }
    }

    private static Feature feature(JsonObject json, int number) throws IOException {
        JsonObject properties = json.get("properties") instanceof JsonObject found ? found : new JsonObject();
        if (!(json.get("geometry") instanceof JsonObject geometry
                && geometry.get("type") instanceof JsonPrimitive type
                && type.getAsString().endsWith("Polygon")
                && geometry.get("coordinates") instanceof JsonArray parts)) {
            throw new IOException("its feature " + number + " is no polygon");
        }
        List<List<Position>> rings = parts.asList().stream()
                .flatMap(part -> type.getAsString().equals("Polygon")
                        ? Stream.of(part)
                        : part.getAsJsonArray().asList().stream())
                .map(ring -> ring.getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsJsonArray)
                        .map(at -> new Position(number(at.get(0)), number(at.get(1)), 0))
                        .toList())
                .toList();
        return new Feature(
                properties.get("name") instanceof JsonPrimitive name ? name.getAsString() : Integer.toString(number),
                properties.get(POSITION) instanceof JsonPrimitive at
                        ? OptionalDouble.of(number(at))
                        : OptionalDouble.empty(),
                rings);
    }

    private static double number(JsonElement json) {
        if (!(Math.abs(json.getAsDouble()) < FARTHEST)) {
            throw new NumberFormatException();
        }
        return json.getAsDouble();
    }

    /** Returns the text. A region of several rings is a polygon with holes. */
    public static String write(List<Feature> features) {
        JsonObject root = typed("FeatureCollection");
        root.addProperty("patina_version", VERSION);
        JsonArray all = new JsonArray();
        for (Feature each : features) {
            JsonObject properties = new JsonObject();
            properties.addProperty("name", each.name);
            each.position.ifPresent(at -> properties.addProperty(POSITION, at));
            JsonObject geometry = typed("Polygon");
            geometry.add(
                    "coordinates",
                    new Gson()
                            .toJsonTree(each.rings.stream().map(GeoJson::closed).toList()));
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
