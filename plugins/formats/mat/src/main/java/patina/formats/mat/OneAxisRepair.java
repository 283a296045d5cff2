package patina.formats.mat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;

/** Some scanners give a variable one axis, which MATLAB accepts and MFL does not. This gives each a second, of size 1. */
final class OneAxisRepair {
    private static final int HEADER = 128;
    private static final int COMPRESSED = 15;
    private static final int INT32 = 5;

    /** A variable's tag and flags come before the tag of its sizes. */
    private static final int SIZES_AT = 24;

    private OneAxisRepair() {}

    /** Returns a little-endian file with every variable unpacked and mended. */
    static byte[] apply(byte[] file) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(HEADER);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(file, 0, HEADER);
        while (in.hasRemaining()) {
            int start = in.position();
            boolean compressed = in.getInt() == COMPRESSED;
            int length = in.getInt();
            in.position(in.position() + length);
            byte[] variable = compressed
                    ? new InflaterInputStream(new ByteArrayInputStream(file, start + 8, length)).readAllBytes()
                    : Arrays.copyOfRange(file, start, in.position());
            out.write(mend(variable));
        }
        return out.toByteArray();
    }

    private static byte[] mend(byte[] variable) {
        ByteBuffer old = ByteBuffer.wrap(variable).order(ByteOrder.LITTLE_ENDIAN);
        // Four bytes of data may share their tag's eight, or follow it with four of padding.
        boolean packed = old.getInt(SIZES_AT) == (4 << 16 | INT32);
        if (!packed && old.getInt(SIZES_AT + 4) != 4) {
            return variable;
        }
        int rest = SIZES_AT + (packed ? 8 : 16);
        ByteBuffer mended =
                ByteBuffer.allocate(SIZES_AT + 16 + variable.length - rest).order(ByteOrder.LITTLE_ENDIAN);
        mended.put(variable, 0, SIZES_AT)
                .putInt(INT32)
                .putInt(8)
                .putInt(old.getInt(SIZES_AT + (packed ? 4 : 8)))
                .putInt(1);
        return mended.put(variable, rest, variable.length - rest)
                .putInt(4, mended.capacity() - 8)
                .array();
    }
}
