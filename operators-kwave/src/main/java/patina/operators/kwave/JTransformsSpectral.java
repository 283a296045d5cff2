package patina.operators.kwave;

import java.util.List;
import java.util.function.Consumer;
import org.jtransforms.fft.FloatFFT_2D;
import org.jtransforms.fft.FloatFFT_3D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** FFTs in pure Java. Two real fields f and g share one complex transform, as f + i g. */
final class JTransformsSpectral implements Spectral {
    static {
        // Frames run side by side already, and the library's own threads would keep a finished program alive.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final List<Multiplier> multipliers;
    private final Consumer<float[]> forward;
    private final Consumer<float[]> inverse;
    private final int[] mirror;
    private final float[] z;
    private final float[] w;

    JTransformsSpectral(Domain domain, List<Multiplier> multipliers) {
        this.multipliers = multipliers;
        int[] shape = domain.shape;
        if (shape.length == 2) {
            FloatFFT_2D fft = new FloatFFT_2D(shape[0], shape[1]);
            forward = fft::complexForward;
            inverse = values -> fft.complexInverse(values, true);
        } else {
            FloatFFT_3D fft = new FloatFFT_3D(shape[0], shape[1], shape[2]);
            forward = fft::complexForward;
            inverse = values -> fft.complexInverse(values, true);
        }
        mirror = new int[domain.points];
        for (int point = 0; point < mirror.length; point++) {
            for (int axis = 0; axis < shape.length; axis++) {
                mirror[point] =
                        mirror[point] * shape[axis] + (shape[axis] - domain.coordinate(point, axis)) % shape[axis];
            }
        }
        z = new float[2 * domain.points];
        w = new float[2 * domain.points];
    }

    @Override
    public void apply(float[][] inputs, float[][] outputs) {
        for (int first = 0; first < multipliers.size(); first += 2) {
            int second = Math.min(first + 1, multipliers.size() - 1);
            float[] f = inputs[first % inputs.length];
            float[] g = inputs[second % inputs.length];
            for (int i = 0; i < f.length; i++) {
                z[2 * i] = f[i];
                z[2 * i + 1] = g[i];
            }
            forward.accept(z);
            multiply(multipliers.get(first).values(), multipliers.get(second).values());
            inverse.accept(w);
            for (int i = 0; i < f.length; i++) {
                outputs[second][i] = w[2 * i + 1];
                outputs[first][i] = w[2 * i];
            }
        }
    }

    /** {@code W = a F + b iG}, where {@code F} and {@code iG} are {@code (Z(k) +- conj Z(-k)) / 2}. */
    private void multiply(float[] a, float[] b) {
        for (int point = 0; point < mirror.length; point++) {
            int i = 2 * point;
            int m = 2 * mirror[point];
            float fRe = (z[i] + z[m]) / 2;
            float fIm = (z[i + 1] - z[m + 1]) / 2;
            float gRe = z[i] - fRe;
            float gIm = z[i + 1] - fIm;
            w[i] = a[i] * fRe - a[i + 1] * fIm + b[i] * gRe - b[i + 1] * gIm;
            w[i + 1] = a[i] * fIm + a[i + 1] * fRe + b[i] * gIm + b[i + 1] * gRe;
        }
    }
}
