package patina.it;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import patina.spi.FloatArray;
import patina.storage.Stored;

/** Float32 NPY files, read and written apart from the product's own code. */
final class Npy {
    private static final int HEADER = 128;

    private Npy() {}

    static byte[] header(String shape) {
        String text = "\u0093NUMPY\1\0" + (char) (HEADER - 10) + "\0{'descr': '<f4', 'fortran_order': False, 'shape': ("
                + shape + ")}";
        return (text + " ".repeat(HEADER - 1 - text.length()) + "\n").getBytes(StandardCharsets.ISO_8859_1);
    }

    static void write(Path file, FloatArray array) {
        ByteBuffer bytes =
                ByteBuffer.allocate(HEADER + 4 * array.values().length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(header(array.toString().replace(" x", ","))).asFloatBuffer().put(array.values());
        try {
            Files.write(file, bytes.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads float32 or float64, in row-major order. */
    static FloatArray read(Path file) {
        try {
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            String header = new String(bytes.array(), 10, bytes.getShort(8), StandardCharsets.ISO_8859_1);
            int[] shape = Pattern.compile("\\d+")
                    .matcher(header.replaceFirst("(?s).*\\(", ""))
                    .results()
                    .mapToInt(size -> Integer.parseInt(size.group()))
                    .toArray();
            boolean fortran = header.contains("True");
            bytes.position(10 + header.length());
            FloatArray array = FloatArray.generate(
                    i -> header.contains("f8") ? bytes.getDouble() : bytes.getFloat(),
                    fortran ? Stored.reverse(shape) : shape);
            return fortran ? array.transpose() : array;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
