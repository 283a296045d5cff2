package patina.formats.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.links.SoftLink;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.spi.InputException;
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

    /** Returns the names of the members of the group at a path, or none if there is no such group. */
    List<String> names(String path) {
        return node(path).orElse(null) instanceof Group group
                ? members(group).stream().map(Node::getName).toList()
                : List.of();
    }

    /** Returns a group's members in order of name, without links. */
    static List<Node> members(Group group) {
        return new TreeMap<>(group.getChildren())
                .values().stream().filter(node -> !node.isLink()).toList();
    }

    /** Returns what a node stands for: itself, or the end of a link that stays within the file. */
    static Optional<Node> resolved(Node node) {
        Node end = node;
        for (int hops = 0; end instanceof SoftLink link && hops < DEEPEST; hops++) {
            String path = link.getTargetPath();
            try {
                end = (path.startsWith("/") ? link.getHdfFile() : link.getParent()).getByPath(path);
            } catch (HdfException broken) {
                return Optional.empty();
            }
        }
        return Optional.of(end).filter(found -> !found.isLink());
    }

    /** Runs some reading, and names a feature that jHDF lacks rather than letting it pass for damage. */
    static <T> T supported(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (HdfException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof UnsupportedHdfException) {
                    throw new InputException(
                                    "It uses a feature of HDF5 that is not supported (%s). Copy the arrays into a plain file, as with h5repack -l CONTI.",
                                    cause.getMessage())
                            .causedBy(e);
                }
            }
            throw e;
        }
    }

    Optional<Node> node(String path) {
        Optional<Node> node = Optional.of(hdf);
        for (String name : path.split("/", -1)) {
            node = node.flatMap(parent -> parent instanceof Group group
                    ? Optional.ofNullable(group.getChildren().get(name)).flatMap(Hdf5Arrays::resolved)
                    : Optional.empty());
        }
        return node;
    }

    /** Returns the record of how Patina made the file, if it did. */
    Optional<String> provenance() {
        return node(Hdf5Writer.PROVENANCE)
                .filter(Dataset.class::isInstance)
                .map(record -> ((Dataset) record).getData().toString());
    }

    Optional<Stored> array(String path) {
        return node(path).flatMap(node -> array("/" + path, node));
    }

    /** Returns a node as an array if it is a dataset of numbers. */
    Optional<Stored> array(String name, Node node) {
        if (!(node instanceof Dataset dataset) || (dataset.getDimensions().length == 0 && dataset.isEmpty())) {
            return Optional.empty();
        }
        int[] shape = dataset.getDimensions();
        if (dataset.getDataType() instanceof CompoundDataType compound
                && compound.getMembers().stream()
                        .map(member -> member.getName().substring(0, 1))
                        .toList()
                        .equals(List.of("r", "i"))) {
            return Optional.of(Stored.complex(name, shape));
        } else if (dataset.getDataType() instanceof FloatingPoint floating
                && !List.of("2:10", "4:23", "8:52").contains(floating.getSize() + ":" + floating.getMantissaSize())) {
            return Optional.of(Stored.refused(
                    name,
                    shape,
                    "unsupported",
                    "has floating-point numbers that are not IEEE's half, single or double. Convert it"));
        }
        return type(dataset).map(type -> {
            Values values = new Values(hdf, channel, (DatasetBase) dataset, type);
            return Stored.ofBlocks(name, shape, type.toString(), values::read);
        });
    }

    private static Optional<NumberType> type(Dataset dataset) {
        String kind = dataset.getDataType() instanceof FixedPoint fixed
                ? (fixed.isSigned() ? "int" : "uint")
                : dataset.getDataType() instanceof FloatingPoint ? "float" : "";
        return NumberType.of(kind, dataset.getDataType().getSize());
    }

    /** Returns the values of a small dataset in full precision, or none if it is missing or holds text. */
    double[] numbers(String path) {
        return node(path).map(this::numbers).orElse(new double[0]);
    }

    private double[] numbers(Node node) {
        if (!(node instanceof DatasetBase dataset)
                || dataset.getSize() == 0
                || dataset.getSize() > 1 << 22
                || type(dataset).isEmpty()) {
            return new double[0];
        }
        try {
            return dataset instanceof ChunkedDataset || !dataset.isEmpty()
                    ? new Values(hdf, channel, dataset, type(dataset).orElseThrow()).all()
                    : new double[0];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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

    @Override
    public void close() throws IOException {
        hdf.close();
        channel.close();
    }
}
