package patina.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import patina.spi.FloatArray;
import patina.spi.io.FrameSink;
import patina.spi.io.StoredArray;

/** Writes frames as little-endian float32, for formats that are a header followed by values. */
public final class Sinks {
    private static final int SLAB_VALUES = 1 << 20;

    private Sinks() {}

    /** Returns values as bytes. */
    public static byte[] bytes(FloatArray array) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * array.values().length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(array.values());
        return bytes.array();
    }

    /** Returns a sink that writes a header and then each frame to a stream. */
    public static FrameSink inOrder(OutputStream out, byte[] header) {
        return new FrameSink() {
            private boolean started;

            @Override
            public void add(FloatArray frame) throws IOException {
                if (!started) {
                    out.write(header);
                    started = true;
                }
                out.write(bytes(frame));
            }

            @Override
            public void close() throws IOException {
                out.close();
            }
        };
    }

    /** Returns a sink that overwrites a file from several positions on, which take the frames in turn. */
    public static FrameSink inTurn(Path file, long... positions) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
        return new FrameSink() {
            private long frames;

            @Override
            public void add(FloatArray frame) throws IOException {
                byte[] bytes = bytes(frame);
                channel.position(
                        positions[(int) (frames % positions.length)] + frames++ / positions.length * bytes.length);
                Channels.newOutputStream(channel).write(bytes);
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    /** Returns a sink that overwrites a file from a position on. */
    public static FrameSink at(Path file, long position) throws IOException {
        return inOrder(
                Channels.newOutputStream(
                        FileChannel.open(file, StandardOpenOption.WRITE).position(position)),
                new byte[0]);
    }

    /**
     * Returns a sink that overwrites a file from a position on with an array of the given shape, its axes reversed. The
     * frames wait in a second file, and are turned a slab at a time.
     */
    public static FrameSink reversedAt(Path file, long position, int[] shape) throws IOException {
        FileChannel spool = FileChannel.open(
                file.resolveSibling(file.getFileName() + ".frames"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        return new FrameSink() {
            @Override
            public void add(FloatArray frame) throws IOException {
                Channels.newOutputStream(spool).write(bytes(frame));
            }

            @Override
            public void finish() throws IOException {
                StoredArray turned = Stored.inFile("", shape, NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN, spool, 0)
                        .reversed();
                int[] size = turned.shape();
                int[] start = new int[size.length];
                int total = size[0];
                int each = Math.max(1, SLAB_VALUES / FloatArray.count(Arrays.copyOfRange(size, 1, size.length)));
                try (FrameSink out = at(file, position)) {
                    for (; start[0] < total; start[0] += each) {
                        size[0] = Math.min(each, total - start[0]);
                        out.add(turned.read(start, size));
                    }
                }
            }

            @Override
            public void close() throws IOException {
                spool.close();
            }
        };
    }

    /** Returns nested arrays of zeros that take no memory, for a library to lay out a file that {@link #at} then fills. */
    public static Object nestedZeros(int... shape) {
        if (shape.length == 1) {
            return new float[shape[0]];
        }
        Object slice = nestedZeros(Arrays.copyOfRange(shape, 1, shape.length));
        Object[] slices = (Object[]) Array.newInstance(slice.getClass(), shape[0]);
        Arrays.fill(slices, slice);
        return slices;
    }
}
