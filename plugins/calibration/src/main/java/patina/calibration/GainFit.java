package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Pictures;
import patina.engine.ProximalGradient;
import patina.engine.QuickFit;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.OperatorSet;
import patina.spi.Setup;

/** An image that is held to the outline and a complex gain on its model, each fitted with the other fixed. The gain is linear in the logarithm of the frequency between knots. */
final class GainFit {
    /** The knots are an octave apart, from the grid's limit down. */
    private static final int KNOTS = 7;

    private static final int STEPS = 12;

    /** The image may reach so far beyond the outline, as a share of its side. */
    private static final double ROOM = 0.03;

    /** It may fill at least this share of the grid. A small outline may be the bright core of something faint, which must not count as water. */
    private static final double LEAST_SUPPORT = 0.25;

    /** It draws the gain towards 1 where the data has less than this share of its power. */
    private static final double RIDGE = 1e-4;

    private final OperatorSet operators;
    private final Setup setup;
    private final NDArray data;
    private final Whitening plain;
    private final NDArray support;
    private final double highest;
    private List<Complex> knots = Collections.nCopies(KNOTS, Complex.ONE);
    private NDArray image;

    /** Takes conditioned data, as a batch of one. */
    GainFit(OperatorSet operators, Setup setup, NDArray data) {
        this.operators = operators;
        this.setup = setup;
        plain = new Whitening(operators.forward(), setup, operators.manager());
        this.data = data;
        Grid grid = setup.grid();
        FloatArray away = Pictures.distances(setup.medium().outline().orElseThrow());
        float[] sorted = away.values().clone();
        Arrays.sort(sorted);
        double room =
                Math.max(ROOM * Math.max(grid.size(0), grid.size(1)), sorted[(int) (LEAST_SUPPORT * sorted.length)]);
        support = Tensors.of(operators.manager(), Pictures.where(away, distance -> distance <= room));
        highest = 0.4 * setup.medium().soundSpeed() / grid.pixel();
        image = support.zerosLike().expandDims(0);
        fit(2 * STEPS);
    }

    Complex gain(double frequency) {
        return IntStream.range(0, KNOTS)
                .mapToObj(k -> knots.get(k).multiply(hat(k, frequency)))
                .reduce(Complex.ZERO, Complex::add);
    }

    /** Returns the share of the data's norm that is left, in the weighting of the first response. */
    double misfit() {
        return QuickFit.leftBy(
                plain.weighting().apply(filter().apply(operators.forward().apply(image))),
                plain.weighting().apply(data));
    }

    /** Fits the gain to the image, and then the image to the gain. */
    void improve() {
        NDArray predicted = plain.model().apply(image);
        NDArray wanted = plain.weighting().apply(data);
        float[] power = Filters.crossSpectrum(setup, predicted, predicted);
        List<float[]> overlaps = Stream.of(
                        wanted,
                        Phase.removal(operators.manager(), setup, Math.PI / 2).apply(wanted))
                .map(part -> Filters.crossSpectrum(setup, predicted, part))
                .toList();
        double[] f = Filters.frequencies(setup);
        double ridge =
                RIDGE * IntStream.range(0, f.length).mapToDouble(j -> power[j]).sum() + 1e-300;
        RealMatrix normal = MatrixUtils.createRealIdentityMatrix(KNOTS).scalarMultiply(ridge);
        RealMatrix right = MatrixUtils.createRealMatrix(KNOTS, 2);
        for (int k = 0; k < KNOTS; k++) {
            right.addToEntry(k, 0, ridge);
            for (int j = 0; j < f.length; j++) {
                double hat = hat(k, f[j]);
                right.addToEntry(k, 0, hat * overlaps.get(0)[j]);
                right.addToEntry(k, 1, hat * overlaps.get(1)[j]);
                for (int other = 0; other < KNOTS && hat > 0; other++) {
                    normal.addToEntry(k, other, hat * hat(other, f[j]) * power[j]);
                }
            }
        }
        RealMatrix solved = new LUDecomposition(normal, 0).getSolver().solve(right);
        // A gain that falls towards high frequencies looks like a smoother body, so the water cannot tell of it. To
        // undo it would add noise.
        double[] sizes = IntStream.range(0, KNOTS)
                .mapToDouble(k -> IntStream.range(k, KNOTS)
                        .mapToDouble(lower -> solved.getRowVector(lower).getNorm())
                        .max()
                        .orElseThrow())
                .toArray();
        double peak = sizes[0];
        knots = IntStream.range(0, KNOTS)
                .mapToObj(k -> ComplexUtils.polar2Complex(
                        sizes[k] / peak, Math.atan2(solved.getEntry(k, 1), solved.getEntry(k, 0))))
                .toList();
        image = image.mul(peak);
        fit(STEPS);
    }

    /** No gain is above 1, so the first response's steps stay stable. */
    private void fit(int steps) {
        NDArray start = image;
        Whitening filtered = plain.filteredBy(filter());
        image = Scope.array(start, () -> new ProximalGradient(filtered, steps)
                .from(start, plain.weighting().apply(data), (moved, residual) -> moved.maximum(0)
                        .mul(support)));
    }

    private LinearMap filter() {
        return Filters.complex(operators.manager(), setup, f -> gain(f).abs(), f -> gain(f).getArgument());
    }

    private double hat(int knot, double frequency) {
        double octaves = Math.max(0, Math.min(KNOTS - 1, Math.log(highest / frequency) / Math.log(2)));
        return Math.max(0, 1 - Math.abs(octaves - knot));
    }
}
