package patina.formats.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.FilterPipeline;
import io.jhdf.object.message.FilterPipelineMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import patina.spi.InputException;

/** Undoes a dataset's filters. Unlike jHDF, it checks checksums, and leaves out the filters that a chunk says were skipped. */
final class ChunkFilters {
    private static final int FLETCHER32 = 3;
    private static final Map<Integer, String> UNSUPPORTED = Map.of(
            4, "szip", 5, "n-bit", 6, "scale-offset", 307, "bzip2", 32001, "Blosc", 32013, "ZFP", 32015, "Zstandard");

    private final String name;
    private final List<FilterPipelineMessage.FilterInfo> filters;

    ChunkFilters(String name, ObjectHeader header) {
        this.name = name;
        filters = header.hasMessageOfType(FilterPipelineMessage.class)
                ? header.getMessageOfType(FilterPipelineMessage.class).getFilters()
                : List.of();
    }

    byte[] decode(byte[] stored, BitSet skipped) throws IOException {
        byte[] bytes = stored;
        for (int i = filters.size() - 1; i >= 0; i--) {
            if (!skipped.get(i)) {
                bytes = filters.get(i).getId() == FLETCHER32
                        ? checked(bytes)
                        : pipeline(filters.get(i)).decode(bytes);
            }
        }
        return bytes;
    }

    private FilterPipeline pipeline(FilterPipelineMessage.FilterInfo filter) {
        try {
            return FilterManager.getPipeline(List.of(filter));
        } catch (HdfFilterException missing) {
            throw new InputException(
                            "The array %s uses the filter %s, which is not supported. Repack it, as with h5repack -f GZIP=1.",
                            name, UNSUPPORTED.getOrDefault(filter.getId(), "number " + filter.getId()))
                    .causedBy(missing);
        }
    }

    /** The checksum is two running sums of big-endian words, modulo 65535. Very old files have its bytes swapped. */
    private byte[] checked(byte[] bytes) throws IOException {
        int length = bytes.length - 4;
        long low = 0;
        long high = 0;
        for (int i = 0; i < length; i += 2) {
            low = (low + ((bytes[i] & 255) << 8 | (i + 1 < length ? bytes[i + 1] & 255 : 0))) % 65535;
            high = (high + low) % 65535;
        }
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            ByteBuffer sums = ByteBuffer.wrap(bytes).order(order);
            if (sums.getChar(length) % 65535 == low && sums.getChar(length + 2) % 65535 == high) {
                return Arrays.copyOf(bytes, length);
            }
        }
        throw new IOException("the Fletcher32 checksum of a chunk of " + name + " is wrong");
    }
}
