package patina.formats.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The fixed and the extensible array, by which HDF5 1.10 and later finds a dataset's chunks. jHDF misnumbers their entries
 * where a dataset can grow or a chunk is unwritten, so they are read here, after the file format's specification.
 */
final class ArrayIndex {
    private static final int CHECKSUM = 4;

    private final HdfBackingStorage storage;
    private final int offsetSize;
    private final boolean extensible;
    private final boolean filtered;
    private final int entrySize;

    /** The header's parameters, which differ between the two kinds. */
    private final ByteBuffer header;

    private final Map<Long, ByteBuffer> blocks = new HashMap<>();

    /**
     * Where a chunk is stored.
     *
     * @param size its bytes in the file, or 0 if it is not filtered
     * @param skipped a bit for each filter that was left out
     */
    record Entry(long address, int size, BitSet skipped) {}

    ArrayIndex(HdfBackingStorage storage, long address, boolean extensible) {
        this.storage = storage;
        this.extensible = extensible;
        offsetSize = storage.getSizeOfOffsets();
        int lengths = storage.getSizeOfLengths();
        header = block(address, (extensible ? 12 + 6 * lengths : 8 + lengths) + offsetSize);
        filtered = header.get(5) == 1;
        entrySize = parameter(6);
    }

    /** Returns the chunk of a number, unless it was never written. */
    Optional<Entry> find(long number) {
        long root = number(header, header.limit() - CHECKSUM - offsetSize, offsetSize);
        return root < 0 ? Optional.empty() : extensible ? inExtensible(root, number) : inFixed(root, number);
    }

    private Optional<Entry> inFixed(long root, long number) {
        long count = number(header, 8, storage.getSizeOfLengths());
        long perPage = 1L << parameter(7);
        int prefix = 6 + offsetSize;
        if (count <= perPage) {
            return entry(block(root, prefix + count * entrySize), prefix + number * entrySize);
        }
        long bitmap = ((count + perPage - 1) / perPage + 7) / 8;
        long page = number / perPage;
        return !isSet(block(root, prefix + bitmap), prefix, page)
                ? Optional.empty()
                : inPage(root + prefix + bitmap + CHECKSUM, perPage, Math.min(perPage, count - page * perPage), number);
    }

    /** After a few entries in the index block come levels, each of which has twice the blocks or blocks twice as long. */
    private Optional<Entry> inExtensible(long root, long number) {
        int direct = parameter(8);
        int shortest = parameter(9);
        int levels = 1 + parameter(7) - log2(shortest);
        int nearLevels = 2 * log2(parameter(10));
        int nearBlocks = 2 * (parameter(10) - 1);
        long pointers = 6L + offsetSize + (long) direct * entrySize;
        ByteBuffer index = block(root, pointers + (long) (nearBlocks + levels - nearLevels) * offsetSize);
        if (number < direct) {
            return entry(index, 6 + offsetSize + number * entrySize);
        }
        long rest = number - direct;
        long blocksBefore = 0;
        int level = 0;
        for (; rest >= (long) shortest << level; level++) {
            rest -= (long) shortest << level;
            blocksBefore += 1L << (level / 2);
        }
        long length = (long) shortest << ((level + 1) / 2);
        long perPage = 1L << parameter(11);
        long pages = length > perPage ? length / perPage : 0;
        int prefix = 6 + offsetSize + (parameter(7) + 7) / 8;
        long address;
        if (level < nearLevels) {
            address = number(index, pointers + (blocksBefore + rest / length) * offsetSize, offsetSize);
        } else {
            long secondary =
                    number(index, pointers + (long) (nearBlocks + level - nearLevels) * offsetSize, offsetSize);
            if (secondary < 0) {
                return Optional.empty();
            }
            long count = 1L << (level / 2);
            long bitmaps = count * ((pages + 7) / 8);
            ByteBuffer table = block(secondary, prefix + bitmaps + count * offsetSize);
            boolean written = pages == 0 || isSet(table, prefix, rest / perPage);
            address = written ? number(table, prefix + bitmaps + rest / length * offsetSize, offsetSize) : -1;
        }
        if (address < 0) {
            return Optional.empty();
        }
        return pages == 0
                ? entry(block(address, prefix + length * entrySize), prefix + rest % length * entrySize)
                : inPage(address + prefix + CHECKSUM, perPage, perPage, rest % length);
    }

    private Optional<Entry> inPage(long firstPage, long perPage, long inThisPage, long number) {
        long address = firstPage + number / perPage * (perPage * entrySize + CHECKSUM);
        return entry(block(address, inThisPage * entrySize), number % perPage * entrySize);
    }

    private Optional<Entry> entry(ByteBuffer block, long at) {
        long address = number(block, at, offsetSize);
        if (address < 0) {
            return Optional.empty();
        } else if (!filtered) {
            return Optional.of(new Entry(address, 0, new BitSet()));
        }
        int size = Math.toIntExact(number(block, at + offsetSize, entrySize - offsetSize - 4));
        return Optional.of(new Entry(address, size, BitSet.valueOf(block.slice((int) at + entrySize - 4, 4))));
    }

    /** Reads so many bytes and the checksum after them, once. */
    private ByteBuffer block(long address, long length) {
        return blocks.computeIfAbsent(address, unused -> {
            ByteBuffer bytes = storage.readBufferFromAddress(address, Math.toIntExact(length + CHECKSUM));
            ChecksumUtils.validateChecksum(bytes);
            return bytes;
        });
    }

    private int parameter(int at) {
        return Byte.toUnsignedInt(header.get(at));
    }

    /** Reads a little-endian number; one of all ones, which marks what is not there, is -1. */
    private static long number(ByteBuffer block, long at, int size) {
        long value = 0;
        for (int i = size - 1; i >= 0; i--) {
            value = value << 8 | Byte.toUnsignedInt(block.get((int) at + i));
        }
        return size >= 4 && value == -1L >>> (64 - 8 * size) ? -1 : value;
    }

    private static boolean isSet(ByteBuffer block, int bitmap, long bit) {
        return (block.get(bitmap + (int) (bit / 8)) & 0x80 >> (int) (bit % 8)) != 0;
    }

    private static int log2(int power) {
        return Integer.numberOfTrailingZeros(power);
    }
}
