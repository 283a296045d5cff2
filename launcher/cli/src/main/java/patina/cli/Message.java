package patina.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** A request of the Python package, or an answer to it. Several arrays travel as one, and {@code parts} then lists their names and shapes. */
record Message(JsonObject json, FloatArray array) {
    static final Gson GSON = new GsonBuilder()
            .serializeSpecialFloatingPointValues()
            .serializeNulls()
            .create();

    static Message of(FloatArray array) {
        return new Message(new JsonObject(), array);
    }

    static Message empty() {
        return of(FloatArray.zeros(0));
    }

    Message with(String key, Object value) {
        json.add(key, GSON.toJsonTree(value));
        return this;
    }

    int number(String key) {
        return json.get(key).getAsInt();
    }

    Optional<String> text(String key) {
        return json.get(key) instanceof JsonPrimitive text ? Optional.of(text.getAsString()) : Optional.empty();
    }

    List<Message> list(String key) {
        return json.get(key) instanceof JsonArray items
                ? items.asList().stream()
                        .map(item -> new Message(item.getAsJsonObject(), array))
                        .toList()
                : List.of();
    }

    List<String> texts(String key) {
        return json.get(key) instanceof JsonArray items
                ? items.asList().stream().map(JsonElement::getAsString).toList()
                : List.of();
    }

    /** Returns its arrays by their names. */
    Map<String, FloatArray> parts() {
        Map<String, FloatArray> parts = new LinkedHashMap<>();
        int from = 0;
        for (Message part : list("parts")) {
            int[] shape = GSON.fromJson(part.json.get("shape"), int[].class);
            int to = from + FloatArray.count(shape);
            parts.put(
                    part.text("name").orElseThrow(),
                    FloatArray.of(Arrays.copyOfRange(array.values(), from, to), shape));
            from = to;
        }
        return parts;
    }

    /** Returns the frames of its array, which has one leading axis. */
    List<FloatArray> frames() {
        return IntStream.range(0, array.size(0)).mapToObj(array::frame).toList();
    }

    /** Returns its keywords as a command's flags. */
    Arguments flags(Command command) {
        try {
            return Arguments.parse(
                    command,
                    Stream.concat(Stream.of(command.name()), texts("words").stream())
                            .toList());
        } catch (InputException unknown) {
            // These calls are no commands, so they have no help of their own.
            throw new InputException(
                            "%s",
                            String.valueOf(unknown.getMessage())
                                    .replace(
                                            "'patina " + command.name() + " --help'",
                                            "'patina " + command.usage() + " --help'"))
                    .causedBy(unknown);
        }
    }

    /** Returns what some flags say of the setup, with the arrays that stand for files. */
    ScanOptions options(Arguments flags) throws IOException {
        ScanOptions options = flags.options();
        Map<String, FloatArray> parts = parts();
        for (Field<?> field : Field.ALL) {
            options = parts.containsKey(field.name()) ? options.withArray(field, parts.get(field.name())) : options;
        }
        return options;
    }

    /** Returns the plan that it carries as text, or else that of some flags. */
    Optional<Plan> plan(Arguments flags, Patina patina) throws IOException {
        return text("plan").isPresent() ? text("plan").map(Plan::parse) : flags.plan(patina);
    }
}
