package patina.scan;

import patina.spi.FloatArray;
import patina.spi.io.StoredArray;

/** An array in memory, read as a file's is. */
record HeldArray(FloatArray values) implements StoredArray {
    @Override
    public String name() {
        return "array";
    }

    @Override
    public int[] shape() {
        return values.shape();
    }

    @Override
    public String type() {
        return "float32";
    }

    @Override
    public FloatArray read(int[] start, int[] size) {
        int[] shape = shape();
        FloatArray block = FloatArray.zeros(size);
        int run = size.length == 0 ? 1 : size[size.length - 1];
        int[] index = new int[size.length];
        for (int to = 0; to < block.values().length; to += run) {
            int from = 0;
            for (int axis = size.length - 1, rest = to; axis >= 0; rest /= size[axis--]) {
                index[axis] = rest % size[axis];
            }
            for (int axis = 0; axis < size.length; axis++) {
                from = from * shape[axis] + start[axis] + index[axis];
            }
            System.arraycopy(values.values(), from, block.values(), to, run);
        }
        return block;
    }
}
