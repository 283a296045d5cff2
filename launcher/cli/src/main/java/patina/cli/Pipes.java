package patina.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** Messages on standard input and output: a line of JSON, and then as many little-endian floats as its {@code shape} says. */
final class Pipes {
    /** Native libraries may print lines of their own, so each answer begins with this. */
    private static final String MARK = "\n@patina ";

    /** A buffer of this size stays in a cache between its two copies. */
    private static final int BUFFER_BYTES = 256 << 10;

    private final FileChannel in = new FileInputStream(FileDescriptor.in).getChannel();
    private final FileChannel out = new FileOutputStream(FileDescriptor.out).getChannel();
    private final ByteBuffer arriving = buffer().flip();
    private final ByteBuffer leaving = buffer();

    private static ByteBuffer buffer() {
        return ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns the next request. One whose array cannot be held is read to its end, and has a {@code fault}. */
    Message read() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = fill(1).get(); next != '\n'; next = fill(1).get()) {
            line.write(next);
        }
        JsonObject json =
                JsonParser.parseString(line.toString(StandardCharsets.UTF_8)).getAsJsonObject();
        long[] shape = Message.GSON.fromJson(json.get("shape"), long[].class);
        FloatArray array;
        try {
            array = FloatArray.zeros(
                    Arrays.stream(shape).mapToInt(Math::toIntExact).toArray());
        } catch (InputException | ArithmeticException | OutOfMemoryError tooLarge) {
            skip(Arrays.stream(shape).reduce(Float.BYTES, Math::multiplyExact));
            return new Message(json, FloatArray.zeros(0))
                    .with("fault", "The array of " + Arrays.toString(shape) + " is too large for one call. Split it.");
        }
        float[] values = array.values();
        for (int done = 0; done < values.length; ) {
            int count = Math.min(values.length - done, fill(Float.BYTES).remaining() / Float.BYTES);
            arriving.asFloatBuffer().get(values, done, count);
            arriving.position(arriving.position() + Float.BYTES * count);
            done += count;
        }
        return new Message(json, array);
    }

    private void skip(long bytes) throws IOException {
        for (long left = bytes; left > 0; ) {
            int count = (int) Math.min(left, fill(1).remaining());
            arriving.position(arriving.position() + count);
            left -= count;
        }
    }

    /** Waits until the buffer has so many bytes. */
    private ByteBuffer fill(int least) throws IOException {
        while (arriving.remaining() < least) {
            if (in.read(arriving.compact()) < 0) {
                throw new EOFException();
            }
            arriving.flip();
        }
        return arriving;
    }

    void write(Message answer) throws IOException {
        send(ByteBuffer.wrap(
                (MARK + answer.with("shape", answer.array().shape()).json() + "\n").getBytes(StandardCharsets.UTF_8)));
        float[] values = answer.array().values();
        for (int done = 0; done < values.length; done += BUFFER_BYTES / Float.BYTES) {
            int count = Math.min(values.length - done, BUFFER_BYTES / Float.BYTES);
            leaving.clear().asFloatBuffer().put(values, done, count);
            send(leaving.limit(Float.BYTES * count));
        }
    }

    private void send(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }
}
