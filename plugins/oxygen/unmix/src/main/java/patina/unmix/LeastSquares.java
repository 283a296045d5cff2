package patina.unmix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import patina.engine.Parallel;
import patina.services.Unmixing;
import patina.spi.FloatArray;
import patina.spi.InputException;

/**
 * Least squares for each pixel. The non-negative solution is the plain one over some of the absorbers. With so few of them,
 * trying each subset is exact, and quicker than an active-set search.
 */
final class LeastSquares implements Unmixing.Fit {
    private static final int MOST_ABSORBERS = 8;
    private static final int PIXELS_PER_TASK = 4096;

    /** The spectra as {@code [wavelength][absorber]}, each scaled to norm 1. */
    private final double[][] spectra;

    private final double[] norms;
    private final double condition;
    private final boolean nonNegative;

    /** For each subset, all absorbers first: the pseudo-inverse as {@code [absorber][wavelength]}, with zeros for the others. */
    private final List<double[][]> inverses;

    /** Takes the spectra as {@code [wavelength][absorber]}. */
    LeastSquares(double[][] absorption, boolean nonNegative) {
        this.nonNegative = nonNegative;
        RealMatrix matrix = MatrixUtils.createRealMatrix(absorption);
        int absorbers = matrix.getColumnDimension();
        if (absorbers > MOST_ABSORBERS) {
            throw new InputException(
                    "%d absorbers are more than the %d that can be unmixed. Give fewer.", absorbers, MOST_ABSORBERS);
        }
        norms = IntStream.range(0, absorbers)
                .mapToDouble(j ->
                        Math.max(Double.MIN_NORMAL, matrix.getColumnVector(j).getNorm()))
                .toArray();
        for (int j = 0; j < absorbers; j++) {
            matrix.setColumnVector(j, matrix.getColumnVector(j).mapDivide(norms[j]));
        }
        spectra = matrix.getData();
        condition = new SingularValueDecomposition(matrix).getConditionNumber();
        int all = (1 << absorbers) - 1;
        inverses = IntStream.range(0, nonNegative ? all : 1)
                .mapToObj(dropped -> inverse(matrix, all - dropped))
                .toList();
    }

    private static double[][] inverse(RealMatrix matrix, int subset) {
        int[] kept = BitSet.valueOf(new long[] {subset}).stream().toArray();
        RealMatrix part = new SingularValueDecomposition(matrix.getSubMatrix(
                        IntStream.range(0, matrix.getRowDimension()).toArray(), kept))
                .getSolver()
                .getInverse();
        double[][] inverse = new double[matrix.getColumnDimension()][matrix.getRowDimension()];
        IntStream.range(0, kept.length).forEach(i -> inverse[kept[i]] = part.getRow(i));
        return inverse;
    }

    @Override
    public double condition() {
        return condition;
    }

    @Override
    public List<FloatArray> amounts(List<FloatArray> images) {
        List<FloatArray> amounts = Stream.generate(
                        () -> FloatArray.zeros(images.get(0).shape()))
                .limit(norms.length)
                .toList();
        int pixels = images.get(0).values().length;
        Parallel.forEach((pixels + PIXELS_PER_TASK - 1) / PIXELS_PER_TASK, task -> {
            double[] measured = new double[images.size()];
            for (int pixel = task * PIXELS_PER_TASK; pixel < Math.min(pixels, (task + 1) * PIXELS_PER_TASK); pixel++) {
                for (int w = 0; w < measured.length; w++) {
                    measured[w] = images.get(w).values()[pixel];
                }
                double[] best = solve(measured);
                for (int j = 0; j < best.length; j++) {
                    amounts.get(j).values()[pixel] = (float) (best[j] / norms[j]);
                }
            }
        });
        return amounts;
    }

    private double[] solve(double[] measured) {
        double[] best = new double[norms.length];
        double mostExplained = 0;
        for (int subset = 0; subset < inverses.size(); subset++) {
            double[] amounts = times(inverses.get(subset), measured);
            boolean allowed = true;
            for (double amount : amounts) {
                allowed &= amount >= 0 || !nonNegative;
            }
            if (allowed && subset == 0) {
                return amounts;
            }
            // A least-squares fit leaves the square of the data less this product.
            double explained = allowed ? dot(times(spectra, amounts), measured) : 0;
            if (explained > mostExplained) {
                mostExplained = explained;
                best = amounts;
            }
        }
        return best;
    }

    private static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        Arrays.setAll(product, row -> dot(matrix[row], vector));
        return product;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
