package patina.storage;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

/** Makes {@link StoredArray}s from a way to read blocks. */
public final class Stored implements StoredArray {
    private final String name;
    private final int[] shape;
    private final String type;
    private final Blocks blocks;
    private final List<String> columnNames;
    private final boolean alias;

    /** Reads a block, as {@link StoredArray#read(int[], int[])} does. */
    @FunctionalInterface
    public interface Blocks {
        /** Returns the block. */
        FloatArray read(int[] start, int[] size) throws IOException;
    }

    /** Reads one run of neighbouring values. */
    @FunctionalInterface
    public interface Runs {
        /** Copies {@code length} values, from row-major index {@code first} on, into an array at an offset. */
        void copy(long first, int length, float[] into, int offset) throws IOException;
    }

    private Stored(String name, int[] shape, String type, Blocks blocks, List<String> columnNames, boolean alias) {
        this.alias = alias;
        this.name = name;
        this.shape = shape.clone();
        this.type = type;
        this.blocks = blocks;
        this.columnNames = columnNames;
    }

    /** Returns an array that is read by blocks. */
    public static Stored ofBlocks(String name, int[] shape, String type, Blocks blocks) {
        return new Stored(name, shape, type, blocks, List.of(), false);
    }

    /** Returns an array of complex numbers. It is listed, so that no other is taken in its place, but cannot be read. */
    public static Stored complex(String name, int[] shape) {
        return refused(name, shape, "complex", "is complex, as demodulated data is. Give real traces");
    }

    /** Returns an array whose reading is refused. The reason follows its name, as in "is sparse. Save it in full". */
    public static Stored refused(String name, int[] shape, String type, String reason) {
        return ofBlocks(name, shape, type, (start, size) -> {
            throw new InputException("The array %s %s.", name, reason);
        });
    }

    /** Returns a row-major array that is read by runs. */
    public static Stored ofRuns(String name, int[] shape, String type, Runs runs) {
        return ofBlocks(name, shape, type, (start, size) -> {
            FloatArray block = FloatArray.zeros(size);
            // Trailing axes that are taken whole join the run.
            int outer = Math.max(0, shape.length - 1);
            while (outer > 0 && size[outer] == shape[outer]) {
                outer--;
            }
            int length = FloatArray.count(Arrays.copyOfRange(size, outer, size.length));
            for (int offset = 0; offset < block.values().length; offset += length) {
                long first = 0;
                long stride = 1;
                int rest = offset;
                for (int axis = shape.length - 1; axis >= 0; axis--) {
                    first += (start[axis] + rest % size[axis]) * stride;
                    rest /= size[axis];
                    stride *= shape[axis];
                }
                runs.copy(first, length, block.values(), offset);
            }
            return block;
        });
    }

    /** Returns an array in memory. */
    public static Stored of(String name, String type, FloatArray array) {
        return ofRuns(
                name,
                array.shape(),
                type,
                (first, length, into, offset) -> System.arraycopy(array.values(), (int) first, into, offset, length));
    }

    /** Returns a row-major array in a file, or throws an {@link IOException} if the file is too short for it. */
    public static Stored inFile(
            String name, int[] shape, NumberType type, ByteOrder order, FileChannel file, long position)
            throws IOException {
        double needed = position + Arrays.stream(shape).asDoubleStream().reduce(type.bytes(), (a, b) -> a * b);
        if (needed > (double) file.size()) {
            throw new IOException(String.format(
                    Locale.ROOT,
                    "it is cut short: %s values of %s need %.0f bytes, but it has %d",
                    FloatArray.describe(shape),
                    type,
                    needed,
                    file.size()));
        }
        return ofRuns(name, shape, type.toString(), new FileRuns(file, position, type, order));
    }

    /** Returns sizes in reverse order. */
    public static int[] reverse(int[] sizes) {
        return IntStream.range(0, sizes.length)
                .map(i -> sizes[sizes.length - 1 - i])
                .toArray();
    }

    /** Returns this array with its axes in reverse order, as a column-major format shows it. */
    public Stored reversed() {
        return ofBlocks(name, reverse(shape), type, (start, size) -> read(reverse(start), reverse(size))
                .transpose());
    }

    /** Returns this array as a table with named columns. */
    public Stored withColumnNames(List<String> names) {
        return new Stored(name, shape, type, blocks, List.copyOf(names), alias);
    }

    /** Returns this array as a second name for another in the same file. */
    public Stored asAlias() {
        return new Stored(name, shape, type, blocks, columnNames, true);
    }

    @Override
    public boolean isAlias() {
        return alias;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int[] shape() {
        return shape.clone();
    }

    @Override
    public String type() {
        return type;
    }

    @Override
    public FloatArray read(int[] start, int[] size) throws IOException {
        for (int axis = 0; axis < shape.length; axis++) {
            Objects.checkFromIndexSize(start[axis], size[axis], shape[axis]);
        }
        return FloatArray.count(size) == 0 ? FloatArray.zeros(size) : blocks.read(start, size);
    }

    @Override
    public List<String> columnNames() {
        return columnNames;
    }
}
