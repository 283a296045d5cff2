package patina.unmix;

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
    private static final int PIXELS_PER_TASK = 512;

    /** Orthonormal rows that span the spectra. A pixel's coordinates along them are all that the fit can explain. */
    private final double[][] basis;

    /** The spectra as {@code [coordinate][absorber]}, each scaled to norm 1. */
    private final double[][] spectra;

    private final double[] norms;
    private final double condition;
    private final boolean nonNegative;

    /** For each subset, all absorbers first: the pseudo-inverse as {@code [absorber][coordinate]}, with zeros for the others. */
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
        SingularValueDecomposition parts = new SingularValueDecomposition(matrix);
        condition = parts.getConditionNumber();
        basis = parts.getUT().getData();
        RealMatrix reduced = parts.getUT().multiply(matrix);
        spectra = reduced.getData();
        int all = (1 << absorbers) - 1;
        inverses = IntStream.range(0, nonNegative ? all : 1)
                .mapToObj(dropped -> inverse(reduced, all - dropped))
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
            int first = task * PIXELS_PER_TASK;
            int count = Math.min(PIXELS_PER_TASK, pixels - first);
            double[][] best = solve(coordinates(images, first, count));
            for (int j = 0; j < best.length; j++) {
                float[] into = amounts.get(j).values();
                for (int i = 0; i < count; i++) {
                    into[first + i] = (float) (best[j][i] / norms[j]);
                }
            }
        });
        return amounts;
    }

    /** Here and below, arrays have their pixels last, so that the inner loops run on vectors. */
    private double[][] coordinates(List<FloatArray> images, int first, int count) {
        double[][] coordinates = new double[basis.length][count];
        double[] measured = new double[count];
        for (int w = 0; w < images.size(); w++) {
            float[] image = images.get(w).values();
            for (int i = 0; i < count; i++) {
                measured[i] = image[first + i];
            }
            for (int row = 0; row < basis.length; row++) {
                add(coordinates[row], basis[row][w], measured);
            }
        }
        return coordinates;
    }

    /** A least-squares fit leaves the square of the data less that of its prediction, so the largest prediction wins. */
    private double[][] solve(double[][] coordinates) {
        int count = coordinates[0].length;
        double[][] best = new double[norms.length][count];
        double[] mostExplained = new double[count];
        for (double[][] inverse : inverses) {
            double[][] amounts = times(inverse, coordinates);
            double[] explained = new double[count];
            for (double[] predicted : times(spectra, amounts)) {
                for (int i = 0; i < count; i++) {
                    explained[i] += predicted[i] * predicted[i];
                }
            }
            for (int j = 0; nonNegative && j < amounts.length; j++) {
                ruleOutNegatives(amounts[j], explained);
            }
            for (int i = 0; i < count; i++) {
                if (explained[i] > mostExplained[i]) {
                    mostExplained[i] = explained[i];
                    for (int j = 0; j < best.length; j++) {
                        best[j][i] = amounts[j][i];
                    }
                }
            }
        }
        return best;
    }

    private static void ruleOutNegatives(double[] amounts, double[] explained) {
        for (int i = 0; i < amounts.length; i++) {
            explained[i] = Math.min(explained[i], Math.copySign(Double.MAX_VALUE, amounts[i]));
        }
    }

    private static double[][] times(double[][] matrix, double[][] vectors) {
        double[][] product = new double[matrix.length][vectors[0].length];
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < vectors.length; column++) {
                add(product[row], matrix[row][column], vectors[column]);
            }
        }
        return product;
    }

    private static void add(double[] sum, double factor, double[] values) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }
}
