package patina.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reads runs of numbers from a file through a small window, so that short runs near each other share one read. */
final class FileRuns implements Stored.Runs {
    private static final int WINDOW = 1 << 15;

    private final FileChannel file;
    private final long origin;
    private final NumberType type;
    private final ByteOrder order;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long windowStart;

    FileRuns(FileChannel file, long origin, NumberType type, ByteOrder order) {
        this.file = file;
        this.origin = origin;
        this.type = type;
        this.order = order;
    }

    @Override
    public void copy(long first, int length, float[] into, int offset) throws IOException {
        long position = origin + first * type.bytes();
        for (int done = 0; done < length; ) {
            if (position < windowStart || position + type.bytes() > windowStart + window.limit()) {
                fill(position);
            }
            window.position((int) (position - windowStart));
            int count = Math.min(length - done, window.remaining() / type.bytes());
            type.read(window, into, offset + done, count);
            done += count;
            position += (long) count * type.bytes();
        }
    }

    private void fill(long position) throws IOException {
        window = window.capacity() == 0 ? ByteBuffer.allocateDirect(WINDOW).order(order) : window.clear();
        windowStart = position;
        file.read(window, position);
        if (window.flip().limit() < type.bytes()) {
            throw new IOException("it is cut short");
        }
    }
}
