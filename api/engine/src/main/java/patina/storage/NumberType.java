package patina.storage;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** How a number is stored. */
public enum NumberType {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    INT64(8),
    UINT64(8),
    FLOAT16(2),
    FLOAT32(4),
    FLOAT64(8);

    private final int bytes;

    NumberType(int bytes) {
        this.bytes = bytes;
    }

    /** Returns the type of a kind ({@code int}, {@code uint} or {@code float}) and size, if there is one. */
    public static Optional<NumberType> of(String kind, int bytes) {
        return Stream.of(values())
                .filter(type -> type.toString().equals(kind + 8 * bytes))
                .findFirst();
    }

    /** Returns the size of one number. */
    public int bytes() {
        return bytes;
    }

    /** Reads the next number. */
    public float next(ByteBuffer buffer) {
        return (float) nextDouble(buffer);
    }

    /** Reads the next few numbers into an array, from an offset on. */
    public void read(ByteBuffer buffer, float[] into, int offset, int count) {
        int start = buffer.position();
        if (this == FLOAT32 && count > 1) {
            buffer.asFloatBuffer().get(into, offset, count);
        } else if (this == INT16) {
            for (int i = 0; i < count; i++) {
                into[offset + i] = buffer.getShort(start + 2 * i);
            }
        } else if (this == UINT16) {
            for (int i = 0; i < count; i++) {
                into[offset + i] = buffer.getChar(start + 2 * i);
            }
        } else {
            for (int i = 0; i < count; i++) {
                into[offset + i] = next(buffer);
            }
        }
        buffer.position(start + count * bytes);
    }

    /** Reads the next number in double precision. */
    public double nextDouble(ByteBuffer buffer) {
        return switch (this) {
            case INT8 -> buffer.get();
            case UINT8 -> Byte.toUnsignedInt(buffer.get());
            case INT16 -> buffer.getShort();
            case UINT16 -> Short.toUnsignedInt(buffer.getShort());
            case INT32 -> buffer.getInt();
            case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt());
            case INT64 -> (double) buffer.getLong();
            case UINT64 -> unsigned(buffer.getLong());
            case FLOAT16 -> half(buffer.getShort());
            case FLOAT32 -> buffer.getFloat();
            case FLOAT64 -> buffer.getDouble();
        };
    }

    /** Returns the value of 64 bits without a sign. */
    public static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
    }

    private static float half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        float special = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
        float size = exponent == 31
                ? special
                : exponent == 0 ? Math.scalb((float) fraction, -24) : Math.scalb(1024f + fraction, exponent - 25);
        return bits < 0 ? -size : size;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
