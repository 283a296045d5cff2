package patina.viewer;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import patina.spi.FloatArray;

/** The answer to a request. */
@SuppressWarnings("ArrayRecordComponent")
record Reply(int status, String type, byte[] bytes) {
    /** JSON has no NaN, so that becomes null. */
    private static final Gson GSON = new GsonBuilder()
            .serializeNulls()
            .registerTypeAdapter(Double.class, (JsonSerializer<Double>)
                    (value, type, context) -> Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE)
            .create();

    private record Failure(String error, List<String> fields) {}

    static Reply json(Record value) {
        return json(200, value);
    }

    /** Returns little-endian float32: the number of rows and of columns, and then the values. */
    static Reply array(FloatArray values) {
        ByteBuffer bytes = ByteBuffer.allocate(8 + 4 * values.values().length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values.size(0)).put(values.size(1)).put(values.values());
        return new Reply(200, "application/octet-stream", bytes.array());
    }

    static Reply failure(int status, Throwable cause) {
        return json(
                status,
                new Failure(message(cause), cause instanceof Guard.Refusal refusal ? refusal.fields : List.of()));
    }

    static String message(Throwable failure) {
        return failure instanceof OutOfMemoryError
                ? "Out of memory. Take a smaller size."
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    private static Reply json(int status, Record value) {
        return new Reply(status, "application/json", GSON.toJson(value).getBytes(StandardCharsets.UTF_8));
    }
}
