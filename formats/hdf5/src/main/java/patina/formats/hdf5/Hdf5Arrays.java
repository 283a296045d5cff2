package patina.formats.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.spi.FloatArray;
import patina.storage.NumberType;
import patina.storage.Stored;

/** An open HDF5 file, seen as numeric arrays. */
final class Hdf5Arrays implements Closeable {
    static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";

    /** Hard links can make a loop of groups. */
    static final int DEEPEST = 12;

    final HdfFile hdf;
    private final FileChannel channel;

    Hdf5Arrays(Path file) throws IOException {
        hdf = new HdfFile(file);
        channel = FileChannel.open(file);
        long claimed = hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
        long size = channel.size();
        if (claimed > size) {
            close();
            throw new IOException("it is cut short: it has " + size + " of " + claimed + " bytes");
        }
    }

    /** Returns a group's members in order of name, without links, which may lead out of the file. */
    static List<Node> members(Group group) {
        return new TreeMap<>(group.getChildren())
                .values().stream().filter(node -> !node.isLink()).toList();
    }

    Optional<Node> node(String path) {
        Optional<Node> node = Optional.of(hdf);
        for (String name : path.split("/", -1)) {
            node = node.flatMap(parent -> parent instanceof Group group
                    ? Optional.ofNullable(group.getChildren().get(name))
                    : Optional.empty());
        }
        return node;
    }

    Optional<Stored> array(String path) {
        return node(path).flatMap(node -> array("/" + path, node));
    }

    /** Returns a node as an array if it is a dataset of real numbers. */
    Optional<Stored> array(String name, Node node) {
        if (!(node instanceof Dataset dataset) || (dataset.getDimensions().length == 0 && dataset.isEmpty())) {
            return Optional.empty();
        }
        String kind = dataset.getDataType() instanceof FixedPoint fixed
                ? (fixed.isSigned() ? "int" : "uint")
                : dataset.getDataType() instanceof FloatingPoint ? "float" : "";
        return NumberType.of(kind, dataset.getDataType().getSize())
                .map(type -> Stored.ofBlocks(
                        name,
                        dataset.getDimensions(),
                        type.toString(),
                        (start, size) -> read(dataset, type, start, size)));
    }

    /** Returns the values of a small dataset in full precision, or none if it is missing or holds text. */
    double[] numbers(String path) {
        return node(path).map(this::numbers).orElse(new double[0]);
    }

    double[] numbers(Node node) {
        return node instanceof Dataset dataset && !dataset.isEmpty() && dataset.getSize() <= 1 << 22
                ? flatten(dataset.getData()).toArray()
                : new double[0];
    }

    static OptionalDouble attribute(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        return attribute == null
                ? OptionalDouble.empty()
                : flatten(attribute.getData()).findFirst();
    }

    private static DoubleStream flatten(@Nullable Object value) {
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .boxed()
                    .flatMapToDouble(i -> flatten(Array.get(value, i)));
        }
        return value instanceof Number number ? DoubleStream.of(number.doubleValue()) : DoubleStream.empty();
    }

    private FloatArray read(Dataset dataset, NumberType type, int[] start, int[] size) throws IOException {
        if (dataset.isEmpty()) {
            throw new IOException(dataset.getPath() + " has a shape but no values");
        }
        int[] shape = dataset.getDimensions();
        ByteOrder order = ((OrderedDataType) dataset.getDataType()).getByteOrder();
        if (dataset instanceof ContiguousDataset contiguous) {
            // jHDF would map the file, and so hold more memory the more of it is read.
            return Stored.inFile("", shape, type, order, channel, contiguous.getDataAddress() + hdf.getUserBlockSize())
                    .read(start, size);
        }
        // jHDF keeps every chunk that it has unpacked, so a fresh handle serves each block.
        try (HdfFile fresh = new HdfFile(hdf.getFileAsPath())) {
            DatasetBase base = (DatasetBase)
                    (dataset.getPath().startsWith("/") ? fresh.getDatasetByPath(dataset.getPath()) : dataset);
            boolean chunked = base instanceof ChunkedDataset;
            ByteBuffer bytes = (chunked
                            ? base.getSliceDataBuffer(
                                    Arrays.stream(start).asLongStream().toArray(), size)
                            : base.getDataBuffer())
                    .order(order);
            FloatArray values = FloatArray.generate(i -> type.next(bytes), chunked ? size : shape);
            return chunked ? values : Stored.of("", "", values).read(start, size);
        }
    }

    @Override
    public void close() throws IOException {
        hdf.close();
        channel.close();
    }
}
