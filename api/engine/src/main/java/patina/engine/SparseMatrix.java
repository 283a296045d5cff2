package patina.engine;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;

/** A matrix stored by rows, for interpolation. */
public final class SparseMatrix {
    private final int columns;
    private final int[] rowStart;
    private int[] column = new int[64];
    private float[] weight = new float[64];
    private int entries;

    /** Takes the entries of one row. */
    @FunctionalInterface
    public interface Row {
        /** Adds a weight at a column. */
        void add(int column, double weight);
    }

    /** Gives the entries of each row. */
    @FunctionalInterface
    public interface Filler {
        /** Adds the entries of row {@code index}. */
        void fill(int index, Row row);
    }

    private SparseMatrix(int rows, int columns) {
        this.columns = columns;
        this.rowStart = new int[rows + 1];
    }

    /** Builds a matrix row by row. */
    public static SparseMatrix of(int rows, int columns, Filler filler) {
        SparseMatrix matrix = new SparseMatrix(rows, columns);
        Row row = matrix::append;
        for (int index = 0; index < rows; index++) {
            filler.fill(index, row);
            matrix.rowStart[index + 1] = matrix.entries;
        }
        return matrix;
    }

    private void append(int at, double value) {
        if (value == 0) {
            return;
        }
        if (entries == column.length) {
            column = Arrays.copyOf(column, entries + entries / 2);
            weight = Arrays.copyOf(weight, column.length);
        }
        column[entries] = Objects.checkIndex(at, columns);
        weight[entries++] = (float) value;
    }

    /** Writes {@code M x} into {@code y} from an offset on. */
    public void multiply(float[] x, float[] y, int offset) {
        for (int row = 0; row < rowStart.length - 1; row++) {
            float sum = 0;
            for (int i = rowStart[row]; i < rowStart[row + 1]; i++) {
                sum += weight[i] * x[column[i]];
            }
            y[offset + row] = sum;
        }
    }

    /** Adds to {@code x} the transpose's product with the part of {@code y} from an offset on. */
    public void addTransposed(float[] y, int offset, float[] x) {
        for (int row = 0; row < rowStart.length - 1; row++) {
            float value = y[offset + row];
            for (int i = rowStart[row]; i < rowStart[row + 1]; i++) {
                x[column[i]] += weight[i] * value;
            }
        }
    }

    /** Returns the matrix as a map of the last axis. */
    public LinearMap asMap() {
        return LinearMap.of(
                x -> onLastAxis(x, rowStart.length - 1, (in, out) -> multiply(in, out, 0)),
                y -> onLastAxis(y, columns, (in, out) -> addTransposed(in, 0, out)));
    }

    private static NDArray onLastAxis(NDArray input, int size, BiConsumer<float[], float[]> product) {
        int[] shape = Tensors.sizes(input);
        NDArray lines = input.reshape(-1, shape[shape.length - 1]);
        shape[shape.length - 1] = size;
        return Tensors.mapFrames(lines, new int[] {size}, product).reshape(Tensors.shape(shape));
    }
}
