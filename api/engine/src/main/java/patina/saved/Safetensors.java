package patina.saved;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import patina.spi.FloatArray;

/**
 * A safetensors file of float32 tensors: eight bytes of header length, a JSON header, then the values.
 *
 * @param metadata the header's text entries
 * @param tensors the tensors by name
 */
public record Safetensors(Map<String, String> metadata, Map<String, FloatArray> tensors) {
    private static final String METADATA = "__metadata__";
    private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

    /** Returns the file's bytes. */
    public byte[] toBytes() {
        JsonObject header = new JsonObject();
        header.add(METADATA, GSON.toJsonTree(metadata));
        int offset = 0;
        for (Map.Entry<String, FloatArray> tensor : tensors.entrySet()) {
            int end = Math.addExact(offset, 4 * tensor.getValue().values().length);
            JsonObject entry = new JsonObject();
            entry.addProperty("dtype", "F32");
            entry.add("shape", GSON.toJsonTree(tensor.getValue().shape()));
            entry.add("data_offsets", GSON.toJsonTree(new int[] {offset, end}));
            header.add(tensor.getKey(), entry);
            offset = end;
        }
        byte[] json = GSON.toJson(header).getBytes(StandardCharsets.UTF_8);
        int padding = -json.length & 7;
        ByteBuffer file =
                ByteBuffer.allocate(8 + json.length + padding + offset).order(ByteOrder.LITTLE_ENDIAN);
        file.putLong(json.length + (long) padding)
                .put(json)
                .put(" ".repeat(padding).getBytes(StandardCharsets.UTF_8));
        FloatBuffer values = file.asFloatBuffer();
        tensors.values().forEach(tensor -> values.put(tensor.values()));
        return file.array();
    }

    /** Reads a file's bytes, or throws an {@link IOException} that says what is wrong with them. */
    public static Safetensors parse(byte[] bytes) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        long length = bytes.length < 8 ? -1 : file.getLong();
        if (length < 2 || length > file.remaining()) {
            throw new IOException("it is not a safetensors file, or is cut short");
        }
        Map<String, String> metadata = new LinkedHashMap<>();
        Map<String, FloatArray> tensors = new LinkedHashMap<>();
        try {
            JsonObject header = JsonParser.parseString(new String(bytes, 8, (int) length, StandardCharsets.UTF_8))
                    .getAsJsonObject();
            for (Map.Entry<String, JsonElement> entry : header.entrySet()) {
                JsonObject value = entry.getValue().getAsJsonObject();
                if (entry.getKey().equals(METADATA)) {
                    value.entrySet()
                            .forEach(item ->
                                    metadata.put(item.getKey(), item.getValue().getAsString()));
                } else {
                    tensors.put(entry.getKey(), tensor(entry.getKey(), value, file, 8 + length));
                }
            }
        } catch (RuntimeException e) {
            throw new IOException("its header is damaged", e);
        }
        return new Safetensors(metadata, tensors);
    }

    private static FloatArray tensor(String name, JsonObject entry, ByteBuffer file, long base) throws IOException {
        int[] shape = GSON.fromJson(entry.get("shape"), int[].class);
        int[] offsets = GSON.fromJson(entry.get("data_offsets"), int[].class);
        if (!entry.get("dtype").getAsString().equals("F32")) {
            throw new IOException("the tensor " + name + " is not float32");
        }
        if (offsets[0] < 0
                || (long) offsets[1] - offsets[0] != 4L * FloatArray.count(shape)
                || base + offsets[1] > file.limit()) {
            throw new IOException("it is cut short at the tensor " + name);
        }
        FloatArray tensor = FloatArray.zeros(shape);
        file.position((int) base + offsets[0]).asFloatBuffer().get(tensor.values());
        return tensor;
    }
}
