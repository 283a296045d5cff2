package patina.formats.picture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import patina.engine.Stop;

/** The tags of one page of a TIFF or BigTIFF file. */
final class TiffDirectory {
    static final int SUBFILE_TYPE = 254;
    static final int WIDTH = 256;
    static final int HEIGHT = 257;
    static final int BITS = 258;
    static final int COMPRESSION = 259;
    static final int PHOTOMETRIC = 262;
    static final int FILL_ORDER = 266;
    static final int DESCRIPTION = 270;
    static final int STRIP_OFFSETS = 273;
    static final int SAMPLES = 277;
    static final int ROWS_PER_STRIP = 278;
    static final int STRIP_BYTES = 279;
    static final int PLANAR = 284;
    static final int SOFTWARE = 305;
    static final int PREDICTOR = 317;
    static final int TILE_WIDTH = 322;
    static final int TILE_HEIGHT = 323;
    static final int TILE_OFFSETS = 324;
    static final int TILE_BYTES = 325;
    static final int SAMPLE_FORMAT = 339;
    static final int DEPTH = 32997;
    static final int TILE_DEPTH = 32998;

    /** The bytes of one value, for each type of tag that holds text or whole numbers. */
    private static final Map<Integer, Integer> SIZES = Map.of(1, 1, 2, 1, 3, 2, 4, 4, 16, 8);

    final ByteOrder order;
    private final FileChannel file;
    private final Map<Integer, Tag> tags = new HashMap<>();
    private final long next;

    private record Tag(int size, int count, long position) {}

    private TiffDirectory(FileChannel file, ByteOrder order, int word, long position) throws IOException {
        this.file = file;
        this.order = order;
        int countSize = word == 4 ? 2 : 8;
        int entrySize = 4 + 2 * word;
        int count = Math.toIntExact(number(bytes(position, countSize), countSize));
        ByteBuffer entries = bytes(position + countSize, Math.multiplyExact(count, entrySize) + word);
        for (int i = 0; i < count; i++) {
            int tag = entries.position(i * entrySize).getChar();
            int size = SIZES.getOrDefault((int) entries.getChar(), 0);
            int values = Math.toIntExact(number(entries, word));
            long inPlace = position + countSize + entries.position();
            if (size > 0 && values > 0) {
                tags.put(tag, new Tag(size, values, (long) size * values <= word ? inPlace : number(entries, word)));
            }
        }
        next = number(entries.position(count * entrySize), word);
    }

    /** Returns the directory of each page. */
    static List<TiffDirectory> all(FileChannel file) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(16);
        file.read(head, 0);
        head.order(head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int word = head.getChar(2) == 43 ? 8 : 4;
        List<TiffDirectory> pages = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        for (long at = number(head.position(word), word);
                at != 0 && seen.add(at);
                at = pages.get(pages.size() - 1).next) {
            pages.add(new TiffDirectory(file, head.order(), word, at));
        }
        return pages;
    }

    boolean has(int tag) {
        return tags.containsKey(tag);
    }

    /** Returns a tag's first value. */
    int value(int tag, int otherwise) throws IOException {
        return has(tag) ? (int) Math.min(Integer.MAX_VALUE, values(tag)[0]) : otherwise;
    }

    long[] values(int tag) throws IOException {
        Tag found =
                Optional.ofNullable(tags.get(tag)).orElseThrow(() -> new IOException("a page lacks the tag " + tag));
        ByteBuffer bytes = bytes(found.position, Math.multiplyExact(found.size, found.count));
        return IntStream.range(0, found.count)
                .mapToLong(i -> number(bytes, found.size))
                .toArray();
    }

    String text(int tag) throws IOException {
        Tag found = tags.get(tag);
        return found == null
                ? ""
                : new String(bytes(found.position, found.count).array(), StandardCharsets.ISO_8859_1);
    }

    ByteBuffer bytes(long position, int length) throws IOException {
        if (position < 0 || length < 0 || position + length > file.size()) {
            throw new IOException("it is cut short");
        }
        ByteBuffer bytes = ByteBuffer.allocate(length).order(order);
        while (bytes.hasRemaining() && file.read(bytes, position + bytes.position()) > 0) {
            Stop.check();
        }
        return bytes.flip();
    }

    private static long number(ByteBuffer bytes, int size) {
        return switch (size) {
            case 1 -> Byte.toUnsignedLong(bytes.get());
            case 2 -> bytes.getChar();
            case 4 -> Integer.toUnsignedLong(bytes.getInt());
            default -> bytes.getLong();
        };
    }
}
