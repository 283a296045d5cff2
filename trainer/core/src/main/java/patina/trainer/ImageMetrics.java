package patina.trainer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.services.Metrics;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** PSNR and SSIM. SSIM follows Wang et al. 2004 with sample covariances, over the windows that lie wholly inside. */
@Component(service = Metrics.class)
public final class ImageMetrics implements Metrics {
    private static final int WINDOW = 7;

    @Override
    public double psnr(FloatArray image, FloatArray truth) {
        float[] a = image.values();
        float[] b = truth.values();
        double error = IntStream.range(0, b.length)
                .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                .average()
                .orElseThrow();
        return 10 * Math.log10(Math.pow(truth.statistics().getMax(), 2) / error);
    }

    @Override
    public double ssim(FloatArray image, FloatArray truth) {
        int[] shape = truth.shape();
        if (Arrays.stream(shape).anyMatch(size -> size < WINDOW)) {
            throw new InputException(
                    "SSIM needs at least %d pixels along each axis, but the image is %s.", WINDOW, truth);
        }
        float[] a = image.values();
        float[] b = truth.values();
        double[] meanA = windowMeans(i -> a[i], shape);
        double[] meanB = windowMeans(i -> b[i], shape);
        double[] squares = windowMeans(i -> (double) a[i] * a[i] + (double) b[i] * b[i], shape);
        double[] products = windowMeans(i -> (double) a[i] * b[i], shape);
        double range = truth.statistics().getMax();
        double c1 = Math.pow(0.01 * range, 2);
        double c2 = Math.pow(0.03 * range, 2);
        double unbiased = 1 / (1 - Math.pow(WINDOW, -shape.length));
        return IntStream.range(0, meanA.length)
                .mapToDouble(i -> {
                    double both = meanA[i] * meanB[i];
                    double each = meanA[i] * meanA[i] + meanB[i] * meanB[i];
                    return (2 * both + c1)
                            / (each + c1)
                            * (2 * unbiased * (products[i] - both) + c2)
                            / (unbiased * (squares[i] - each) + c2);
                })
                .average()
                .orElseThrow();
    }

    private static double[] windowMeans(IntToDoubleFunction valueAt, int[] shape) {
        double[] values =
                IntStream.range(0, FloatArray.count(shape)).mapToDouble(valueAt).toArray();
        int inner = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            int kept = shape[axis] - WINDOW + 1;
            double[] means = new double[values.length / shape[axis] * kept];
            for (int i = 0; i < means.length; i++) {
                int first = i / (kept * inner) * shape[axis] * inner + i % (kept * inner);
                for (int w = 0; w < WINDOW; w++) {
                    means[i] += values[first + w * inner] / WINDOW;
                }
            }
            values = means;
            inner *= kept;
        }
        return values;
    }
}
