package patina.viewer;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Base64;
import java.util.List;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;

/** What the page sends: a JSON object, of which each route reads its own keys. */
final class Request {
    private final JsonObject json;

    private Request(JsonElement json) {
        if (!json.isJsonObject()) {
            throw new InputException("The request is no JSON object.");
        }
        this.json = json.getAsJsonObject();
    }

    static Request parse(String text) {
        return new Request(JsonParser.parseString(text));
    }

    boolean has(String key) {
        return json.has(key) && !json.get(key).isJsonNull();
    }

    String text(String key) {
        return primitive(key).getAsString();
    }

    /** Returns the bytes of a text in Base64. */
    byte[] bytes(String key) {
        try {
            return Base64.getMimeDecoder().decode(text(key));
        } catch (IllegalArgumentException e) {
            throw new InputException("The request's '%s' is no Base64.", key).causedBy(e);
        }
    }

    boolean flag(String key) {
        return has(key) && primitive(key).getAsBoolean();
    }

    /** Returns a whole number from 0 up to a bound. */
    int index(String key, int bound) {
        return Option.integer(key, 0, 0, bound - 1, "").parse(text(key));
    }

    /** Returns an object of texts as settings. */
    List<Setting> settings(String key) {
        Request values = new Request(json.has(key) ? json.get(key) : new JsonObject());
        return values.json.keySet().stream()
                .map(name -> new Setting(name, values.text(name)))
                .toList();
    }

    List<Request> list(String key) {
        return json.get(key) instanceof JsonArray items
                ? items.asList().stream().map(Request::new).toList()
                : List.of();
    }

    double number(String key) {
        return Option.number(key, 0, -1e6, 1e6, "").parse(text(key));
    }

    private JsonElement primitive(String key) {
        if (!json.has(key) || !json.get(key).isJsonPrimitive()) {
            throw new InputException("The request has no value for '%s'.", key);
        }
        return json.get(key);
    }
}
