package patina.formats.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import patina.spi.FloatArray;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** The header of an NPY file: a signature, a version, a length, and a Python dictionary as text. */
final class NpyHeader {
    static final String SIGNATURE = "\u0093NUMPY";

    private static final int LONGEST = 1 << 16;

    final int[] shape;

    /** The type of its numbers, if they are real ones. */
    final Optional<NumberType> type;

    private final String description;

    final int length;
    private final ByteOrder order;
    private final boolean columnMajor;

    NpyHeader(InputStream in) throws IOException {
        ByteBuffer start = ByteBuffer.wrap(exactly(in, 8));
        int version = start.get(6);
        if (!OpenFile.hasSignature(start, 0, SIGNATURE) || version < 1 || version > 3) {
            throw new IOException("it is not NPY of version 1 to 3");
        }
        int lengthBytes = version == 1 ? 2 : 4;
        int textLength = ByteBuffer.wrap(Arrays.copyOf(exactly(in, lengthBytes), 4))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (textLength < 0 || textLength > LONGEST) {
            throw new IOException("its header claims more than " + LONGEST + " bytes");
        }
        length = 8 + lengthBytes + textLength;
        String text = new String(exactly(in, textLength), StandardCharsets.ISO_8859_1).replace('"', '\'');
        description = field(text, "descr", "'([^']*)'|\\[");
        Matcher parts = Pattern.compile("([<>|=]?)([fiub])(\\d)").matcher(description);
        type = Optional.of(parts)
                .filter(Matcher::matches)
                .flatMap(match -> NumberType.of(
                        match.group(2).equals("f") ? "float" : match.group(2).equals("i") ? "int" : "uint",
                        Integer.parseInt(match.group(3))));
        order = description.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        columnMajor = field(text, "fortran_order", "(True|False)").equals("True");
        String sizes = field(text, "shape", "\\(([\\dL, ]*)\\)");
        if (Pattern.compile("\\d{10}").matcher(sizes).find()) {
            throw new IOException("its header claims the shape (" + sizes + "), beyond the limit of "
                    + FloatArray.MAX_VALUES + " values");
        }
        shape = Pattern.compile("\\d+")
                .matcher(sizes)
                .results()
                .mapToInt(size -> Integer.parseInt(size.group()))
                .toArray();
    }

    static byte[] forFloats(int[] shape) {
        String sizes = Arrays.stream(shape).mapToObj(size -> size + ",").collect(Collectors.joining(" "));
        String text = "{'descr': '<f4', 'fortran_order': False, 'shape': (" + sizes + "), }";
        String padded = text + " ".repeat(-(text.length() + 11) & 63) + "\n";
        return (SIGNATURE + "\1\0" + (char) (padded.length() & 255) + (char) (padded.length() >> 8) + padded)
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    boolean isComplex() {
        return description.matches("[<>|=]?c\\d+");
    }

    /** Returns the array of the file that begins with this header. */
    StoredArray array(String name, FileChannel file) throws IOException {
        if (isComplex()) {
            return Stored.complex(name, shape);
        }
        NumberType real = type.orElseThrow(
                () -> new IOException("it holds values of type " + description + ", not real numbers"));
        Stored stored = Stored.inFile(name, columnMajor ? Stored.reverse(shape) : shape, real, order, file, length);
        return columnMajor ? stored.reversed() : stored;
    }

    private static String field(String text, String key, String value) throws IOException {
        Matcher matcher =
                Pattern.compile("'" + key + "'\\s*:\\s*(?:" + value + ")").matcher(text);
        if (!matcher.find()) {
            throw new IOException("its header has no valid '" + key + "'");
        }
        return Objects.requireNonNullElse(matcher.group(1), "record");
    }

    private static byte[] exactly(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("it is cut short in its header");
        }
        return bytes;
    }
}
