package patina.light;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Solves {@code -div(D grad f) + loss f = 0} by finite volumes and conjugate gradients, with {@code f + 2 D df/dn = 1} on the skin. */
final class DiffusionEquation {
    private static final double SETTLED = 1e-13;

    private final float[] inside;
    private final int columns;
    private final double[] own;

    private DiffusionEquation(Tissue tissue, double[] own) {
        inside = tissue.inside().values();
        columns = tissue.inside().size(1);
        this.own = own;
    }

    /** Takes D in cm and each cell's loss in 1 / cm. Outside the tissue, the result is 0. */
    static double[] solve(Tissue tissue, double diffusion, IntToDoubleFunction loss) {
        double side = tissue.side();
        float[] lit = tissue.lit().values();
        double[] residual = IntStream.range(0, lit.length)
                .mapToDouble(i -> lit[i] * side / (side / 2 + 2 * diffusion))
                .toArray();
        DiffusionEquation system = new DiffusionEquation(
                tissue,
                IntStream.range(0, lit.length)
                        .mapToDouble(i -> residual[i] + loss.applyAsDouble(i) * side * side / diffusion)
                        .toArray());
        double[] fluence = new double[lit.length];
        double[] direction = residual.clone();
        double power = dot(residual, residual);
        double least = SETTLED * power;
        for (int step = 0; step < lit.length && power > least; step++) {
            double[] image = system.apply(direction);
            double length = power / dot(direction, image);
            Arrays.setAll(fluence, i -> fluence[i] + length * direction[i]);
            Arrays.setAll(residual, i -> residual[i] - length * image[i]);
            double turn = dot(residual, residual) / power;
            Arrays.setAll(direction, i -> residual[i] + turn * direction[i]);
            power *= turn;
        }
        return fluence;
    }

    private double[] apply(double[] f) {
        double[] result = new double[f.length];
        for (int i = 0; i < f.length; i++) {
            if (inside[i] > 0) {
                result[i] += own[i] * f[i];
                flow(f, result, i, i % columns == 0 ? -1 : i - 1);
                flow(f, result, i, i - columns);
            }
        }
        return result;
    }

    private void flow(double[] f, double[] result, int from, int to) {
        if (to >= 0 && inside[to] > 0) {
            result[from] += f[from] - f[to];
            result[to] -= f[from] - f[to];
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
