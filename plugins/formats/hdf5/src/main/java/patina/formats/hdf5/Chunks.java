package patina.formats.hdf5;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** Reads blocks of a chunked dataset, in memory that does not grow with what has been read. */
final class Chunks {
    private static final int FIXED_ARRAY = 3;
    private static final int EXTENSIBLE_ARRAY = 4;

    private final HdfBackingStorage storage;
    private final DatasetBase dataset;
    private final int[] chunk;
    private final int width;
    private final ChunkFilters filters;

    /** Finds a chunk by its place among the chunks along each axis. */
    private final Function<int[], Optional<ArrayIndex.Entry>> index;

    Chunks(HdfBackingStorage storage, DatasetBase dataset) {
        this.storage = storage;
        this.dataset = dataset;
        chunk = ((ChunkedDataset) dataset).getChunkDimensions();
        width = dataset.getDataType().getSize();
        filters = new ChunkFilters(dataset.getPath(), dataset.getHeader());
        index = index(dataset.getHeader().getMessageOfType(DataLayoutMessage.class));
    }

    /** Overwrites a row-major block's bytes with those of the chunks that were written. */
    void read(int[] start, int[] size, byte[] block) throws IOException {
        int rank = size.length;
        int[] first =
                IntStream.range(0, rank).map(axis -> start[axis] / chunk[axis]).toArray();
        int[] end = IntStream.range(0, rank)
                .map(axis -> (start[axis] + size[axis] - 1) / chunk[axis] + 1)
                .toArray();
        int[] place = first.clone();
        do {
            Optional<ArrayIndex.Entry> found = index.apply(place);
            if (found.isPresent()) {
                copy(decode(found.get()), place, start, size, block);
            }
        } while (advance(place, first, end, rank));
    }

    private byte[] decode(ArrayIndex.Entry entry) throws IOException {
        int whole = Math.multiplyExact(FloatArray.count(chunk), width);
        byte[] stored = new byte[entry.size() == 0 ? whole : entry.size()];
        storage.readBufferFromAddress(entry.address(), stored.length).get(stored);
        byte[] bytes = filters.decode(stored, entry.skipped());
        if (bytes.length < whole) {
            throw new IOException("a chunk of " + dataset.getPath() + " is cut short");
        }
        return bytes;
    }

    private void copy(byte[] bytes, int[] place, int[] start, int[] size, byte[] block) {
        int last = size.length - 1;
        int[] from = IntStream.rangeClosed(0, last)
                .map(axis -> Math.max(start[axis], place[axis] * chunk[axis]))
                .toArray();
        int[] to = IntStream.rangeClosed(0, last)
                .map(axis -> Math.min(start[axis] + size[axis], (place[axis] + 1) * chunk[axis]))
                .toArray();
        int[] at = from.clone();
        do {
            int source = 0;
            int target = 0;
            for (int axis = 0; axis <= last; axis++) {
                source = source * chunk[axis] + at[axis] - place[axis] * chunk[axis];
                target = target * size[axis] + at[axis] - start[axis];
            }
            System.arraycopy(bytes, source * width, block, target * width, (to[last] - from[last]) * width);
        } while (advance(at, from, to, last));
    }

    /** Steps the first axes of an index through a box, and tells whether it is still inside. */
    private static boolean advance(int[] index, int[] from, int[] to, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            if (++index[axis] < to[axis]) {
                return true;
            }
            index[axis] = from[axis];
        }
        return false;
    }

    private Function<int[], Optional<ArrayIndex.Entry>> index(DataLayoutMessage message) {
        if (message instanceof DataLayoutMessage.ChunkedDataLayoutMessage old) {
            return listed(
                    old.getBTreeAddress() < 0
                            ? List.of()
                            : BTreeV1.createDataBTree(storage, old.getBTreeAddress(), chunk.length)
                                    .getChunks());
        }
        DataLayoutMessage.ChunkedDataLayoutMessageV4 layout = (DataLayoutMessage.ChunkedDataLayoutMessageV4) message;
        int bytes = Math.multiplyExact(FloatArray.count(chunk), width);
        DatasetInfo info = new DatasetInfo(bytes, dataset.getDimensionsAsLong(), chunk);
        if (layout.getAddress() < 0) {
            return listed(List.of());
        }
        return switch (layout.getIndexingType()) {
            case DataLayoutMessage.ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
                listed(new SingleChunkIndex(layout, info).getAllChunks());
            case DataLayoutMessage.ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
                place ->
                        Optional.of(new ArrayIndex.Entry(layout.getAddress() + number(place) * bytes, 0, new BitSet()));
            case FIXED_ARRAY, EXTENSIBLE_ARRAY -> {
                ArrayIndex array =
                        new ArrayIndex(storage, layout.getAddress(), layout.getIndexingType() == EXTENSIBLE_ARRAY);
                yield place -> array.find(number(place));
            }
            default -> listed(new BTreeIndex(storage, layout.getAddress(), info).getAllChunks());
        };
    }

    /** Chunks are numbered in the largest shape that the dataset may take, with an axis that has no limit first. */
    private long number(int[] place) {
        long[] most =
                dataset.getMaxSize().length == chunk.length ? dataset.getMaxSize() : dataset.getDimensionsAsLong();
        long number = IntStream.range(0, most.length)
                .filter(axis -> most[axis] < 0)
                .map(axis -> place[axis])
                .sum();
        for (int axis = 0; axis < most.length; axis++) {
            if (most[axis] >= 0) {
                number = number * ((most[axis] + chunk[axis] - 1) / chunk[axis]) + place[axis];
            }
        }
        return number;
    }

    private Function<int[], Optional<ArrayIndex.Entry>> listed(Collection<Chunk> chunks) {
        Map<List<Integer>, ArrayIndex.Entry> byPlace = new HashMap<>();
        for (Chunk each : chunks) {
            byPlace.put(
                    IntStream.range(0, chunk.length)
                            .mapToObj(axis -> (int) (each.getChunkOffset()[axis] / chunk[axis]))
                            .toList(),
                    new ArrayIndex.Entry(each.getAddress(), each.getSize(), each.getFilterMask()));
        }
        return place ->
                Optional.ofNullable(byPlace.get(Arrays.stream(place).boxed().toList()));
    }
}
