package patina.formats.picture;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.InflaterInputStream;

/** Undoes the lossless compressions and the predictors of TIFF. */
final class TiffCodecs {
    static final int NONE = 1;
    private static final int LZW = 5;
    private static final int PACK_BITS = 32773;
    private static final List<Integer> DEFLATE = List.of(8, 32946);
    private static final int CLEAR = 256;
    private static final int END = 257;

    private TiffCodecs() {}

    static boolean supports(int compression) {
        return compression == NONE || compression == LZW || compression == PACK_BITS || DEFLATE.contains(compression);
    }

    /** Returns the first {@code length} bytes that a strip or a tile unpacks to. */
    static byte[] unpack(int compression, byte[] packed, int length) throws IOException {
        byte[] bytes =
                switch (compression) {
                    case NONE -> packed;
                    case LZW -> lzw(packed, length);
                    case PACK_BITS -> packBits(packed);
                    default -> {
                        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
                            yield in.readNBytes(length);
                        }
                    }
                };
        if (bytes.length < length) {
            throw new IOException("it is cut short");
        }
        return bytes;
    }

    /** Undoes horizontal differencing in one row of whole numbers, each {@code width} bytes and {@code samples} to a pixel. */
    static void sumIntegers(ByteBuffer row, int width, int samples) {
        int back = width * samples;
        for (int at = back; at < row.limit(); at += width) {
            switch (width) {
                case 1 -> row.put(at, (byte) (row.get(at) + row.get(at - back)));
                case 2 -> row.putShort(at, (short) (row.getShort(at) + row.getShort(at - back)));
                case 4 -> row.putInt(at, row.getInt(at) + row.getInt(at - back));
                default -> row.putLong(at, row.getLong(at) + row.getLong(at - back));
            }
        }
    }

    /** Undoes the floating-point predictor, which differences a row's bytes after sorting them from the highest down. */
    static void sumFloats(ByteBuffer row, int width, int samples) {
        sumIntegers(row, 1, samples);
        byte[] sorted = new byte[row.limit()];
        row.get(0, sorted);
        int count = sorted.length / width;
        for (int i = 0; i < sorted.length; i++) {
            int rank = i / count;
            row.put(
                    i % count * width + (row.order().equals(ByteOrder.BIG_ENDIAN) ? rank : width - 1 - rank),
                    sorted[i]);
        }
    }

    private static byte[] packBits(byte[] packed) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int at = 0; at < packed.length - 1; ) {
            int count = packed[at++];
            if (count >= 0) {
                out.write(packed, at, Math.min(count + 1, packed.length - at));
                at += count + 1;
            } else if (count != Byte.MIN_VALUE) {
                for (int i = count; i <= 0; i++) {
                    out.write(packed[at]);
                }
                at++;
            }
        }
        return out.toByteArray();
    }

    /** Each string of the table is a stretch of the output so far: the last one written, and the byte that follows it. */
    private static byte[] lzw(byte[] packed, int length) throws IOException {
        byte[] out = new byte[length];
        int[] starts = new int[4096];
        int[] lengths = new int[4096];
        int filled = 0;
        int entries = END + 1;
        int buffer = 0;
        int bits = 0;
        for (int at = 0; filled < length; ) {
            int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(entries));
            for (; bits < width && at < packed.length; bits += 8) {
                buffer = buffer << 8 | Byte.toUnsignedInt(packed[at++]);
            }
            bits -= width;
            int code = bits < 0 ? END : buffer >> bits & (1 << width) - 1;
            if (code == END || code >= entries) {
                throw new IOException("its LZW data is damaged or cut short");
            } else if (code == CLEAR) {
                entries = END + 1;
                continue;
            }
            int start = filled;
            for (int i = 0; i < (code < CLEAR ? 1 : lengths[code]) && filled < length; i++) {
                out[filled++] = code < CLEAR ? (byte) code : out[starts[code] + i];
            }
            if (entries < starts.length) {
                starts[entries] = start;
                lengths[entries++] = filled - start + 1;
            }
        }
        return out;
    }
}
