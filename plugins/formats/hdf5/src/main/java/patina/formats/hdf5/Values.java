package patina.formats.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.spi.FloatArray;
import patina.storage.NumberType;
import patina.storage.Stored;

/** The numbers of one dataset, with its fill value where none were written, and with only the bits that its type counts. */
final class Values {
    private final HdfFile hdf;
    private final FileChannel channel;
    private final DatasetBase dataset;
    private final NumberType type;
    private final ByteOrder order;
    private @Nullable Chunks chunks;

    Values(HdfFile hdf, FileChannel channel, DatasetBase dataset, NumberType type) {
        this.hdf = hdf;
        this.channel = channel;
        this.dataset = dataset;
        this.type = type;
        order = ((OrderedDataType) dataset.getDataType()).getByteOrder();
    }

    FloatArray read(int[] start, int[] size) throws IOException {
        int[] shape = dataset.getDimensions();
        FloatArray block;
        if (dataset instanceof ContiguousDataset contiguous && !dataset.isEmpty() && !isNarrow()) {
            // jHDF would map the file, and so hold more memory the more of it is read.
            block = Stored.inFile("", shape, type, order, channel, contiguous.getDataAddress() + hdf.getUserBlockSize())
                    .read(start, size);
        } else if (!(dataset instanceof ChunkedDataset) && !dataset.isEmpty()) {
            ByteBuffer bytes = dataset.getDataBuffer().duplicate().order(order);
            block = Stored.ofRuns("", shape, "", (first, length, into, offset) -> {
                        bytes.position(Math.toIntExact(first * type.bytes()));
                        for (int i = 0; i < length; i++) {
                            into[offset + i] = (float) next(bytes);
                        }
                    })
                    .read(start, size);
        } else {
            ByteBuffer bytes = filled(start, size);
            if (isNarrow()) {
                block = FloatArray.generate(i -> next(bytes), size);
            } else {
                block = FloatArray.zeros(size);
                type.read(bytes, block.values(), 0, block.values().length);
            }
        }
        return block;
    }

    /** Returns all of a small dataset in double precision. */
    double[] all() throws IOException {
        int[] shape = dataset.getDimensions();
        ByteBuffer bytes = dataset instanceof ChunkedDataset
                ? filled(new int[shape.length], shape)
                : dataset.getDataBuffer().duplicate().order(order).rewind();
        return IntStream.range(0, FloatArray.count(shape))
                .mapToDouble(i -> next(bytes))
                .toArray();
    }

    private double next(ByteBuffer bytes) {
        double whole = type.nextDouble(bytes);
        return isNarrow() ? narrowed(whole) : whole;
    }

    private ByteBuffer filled(int[] start, int[] size) throws IOException {
        ByteBuffer block = ByteBuffer.allocate(Math.multiplyExact(FloatArray.count(size), type.bytes()))
                .order(order);
        ObjectHeader header = dataset.getHeader();
        if (header.hasMessageOfType(FillValueMessage.class)
                && header.getMessageOfType(FillValueMessage.class).isFillValueDefined()) {
            ByteBuffer fill = header.getMessageOfType(FillValueMessage.class).getFillValue();
            for (int at = 0; fill != null && fill.limit() == type.bytes() && at < block.limit(); at += type.bytes()) {
                block.put(at, fill, 0, type.bytes());
            }
        }
        if (dataset instanceof ChunkedDataset) {
            if (chunks == null) {
                chunks = new Chunks(hdf.getHdfBackingStorage(), dataset);
            }
            chunks.read(start, size, block.array());
        } else if (!header.hasMessageOfType(FillValueMessage.class)
                || header.getMessageOfType(FillValueMessage.class).getFillValue() == null) {
            throw new IOException(dataset.getPath() + " has a shape but no values");
        }
        return block;
    }

    private boolean isNarrow() {
        return dataset.getDataType() instanceof FixedPoint fixed && fixed.getBitPrecision() < 8 * type.bytes();
    }

    /** Keeps the bits that count, and extends their sign. */
    private double narrowed(double whole) {
        FixedPoint fixed = (FixedPoint) dataset.getDataType();
        long top = (long) whole << (64 - fixed.getBitOffset() - fixed.getBitPrecision());
        return (double)
                (fixed.isSigned() ? top >> (64 - fixed.getBitPrecision()) : top >>> (64 - fixed.getBitPrecision()));
    }
}
