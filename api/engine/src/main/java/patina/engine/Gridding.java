package patina.engine;

/**
 * The kernel of a non-uniform FFT on a grid oversampled twice: the exponential of a semicircle. A width of w cells gives
 * a relative error near 10^(1 - w).
 */
public final class Gridding {
    private static final int QUADRATURE = 200;

    private final int width;

    /** Makes a kernel that covers {@code width} cells. */
    public Gridding(int width) {
        this.width = width;
    }

    /** Gives the kernel's weight at each cell around a fractional index. The cells may lie outside the grid. */
    public void weights(double index, SparseMatrix.Row cells) {
        int first = (int) Math.ceil(index - width / 2.0);
        for (int cell = first; cell < first + width; cell++) {
            cells.add(cell, kernel(cell - index));
        }
    }

    /** Returns the factor that undoes the kernel's damping at a frequency in cycles per cell, at most 1/4. */
    public double correction(double frequency) {
        double sum = 0;
        double step = (double) width / QUADRATURE;
        for (int i = 0; i < QUADRATURE; i++) {
            double d = (i + 0.5) * step - width / 2.0;
            sum += kernel(d) * Math.cos(2 * Math.PI * frequency * d) * step;
        }
        return 1 / sum;
    }

    private double kernel(double distance) {
        double d = 2 * distance / width;
        return Math.exp(2.3 * width * (Math.sqrt(Math.max(0, 1 - d * d)) - 1));
    }
}
