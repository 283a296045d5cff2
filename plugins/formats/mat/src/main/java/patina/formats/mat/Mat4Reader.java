package patina.formats.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.spi.FloatArray;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** MAT v4, which oscilloscopes still write. It has no signature: each matrix is five integers, a name and its columns. */
@Component(service = DataReader.class)
public final class Mat4Reader implements DataReader {
    private static final int HEADER = 20;
    private static final int LONGEST_NAME = 256;
    private static final List<NumberType> TYPES = List.of(
            NumberType.FLOAT64,
            NumberType.FLOAT32,
            NumberType.INT32,
            NumberType.INT16,
            NumberType.UINT16,
            NumberType.UINT8);

    /** The decimal digits of the code tell the byte order, nothing, the type, and whether it is full, text or sparse. */
    private record Header(ByteOrder order, int code, int rows, int columns, int imaginary, int nameLength) {
        static Optional<Header> at(ByteBuffer bytes) {
            return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                    .filter(order -> bytes.limit() >= HEADER)
                    .map(order -> bytes.duplicate().order(order))
                    .map(in -> new Header(
                            in.order(), in.getInt(0), in.getInt(4), in.getInt(8), in.getInt(12), in.getInt(16)))
                    .filter(Header::isSound)
                    .findFirst();
        }

        boolean isSound() {
            return code >= 0
                    && code / 100 == (order.equals(ByteOrder.BIG_ENDIAN) ? 10 : 0)
                    && code / 10 % 10 < TYPES.size()
                    && code % 10 <= 2
                    && (rows | columns) >= 0
                    && (imaginary & ~1) == 0
                    && nameLength > 1
                    && nameLength <= LONGEST_NAME;
        }
    }

    @Override
    public String name() {
        return "mat4";
    }

    @Override
    public String description() {
        return "MATLAB v4 file";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return Header.at(head).isPresent();
    }

    @Override
    public DataFile open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        return OpenFile.orClose(channel, () -> new OpenFile(arrays(channel), Optional::empty, channel));
    }

    private static List<StoredArray> arrays(FileChannel file) throws IOException {
        List<StoredArray> arrays = new ArrayList<>();
        for (long at = 0; at < file.size(); ) {
            ByteBuffer bytes = ByteBuffer.allocate(HEADER + LONGEST_NAME);
            file.read(bytes, at);
            Header header = Header.at(bytes.flip()).orElseThrow(() -> new IOException("it is damaged or cut short"));
            String name = new String(bytes.array(), HEADER, header.nameLength - 1, StandardCharsets.ISO_8859_1);
            NumberType type = TYPES.get(header.code / 10 % 10);
            int[] shape = {header.rows, header.columns};
            at += HEADER + header.nameLength;
            if (header.imaginary == 1) {
                arrays.add(Stored.complex(name, shape));
            } else if (header.code % 10 == 0) {
                arrays.add(Stored.inFile(name, Stored.reverse(shape), type, header.order, file, at)
                        .reversed());
            } else if (header.code % 10 == 2) {
                arrays.add(Stored.refused(
                        name, shape, "unsupported", "is sparse, which is not read from MAT v4. Save it in full"));
            }
            at += (1L + header.imaginary) * FloatArray.count(shape) * type.bytes();
        }
        return arrays;
    }
}
