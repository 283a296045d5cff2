package patina.experiments;

import java.util.Arrays;
import patina.services.Metrics;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** How near one image is to the truth, whose largest value is the range of both measures. The PSNR is in dB. */
public record Quality(double psnr, double ssim) {
    public static Quality of(Workbench bench, FloatArray image, FloatArray truth) {
        if (!Arrays.equals(image.shape(), truth.shape()) || truth.rank() < 2 || truth.rank() > 3) {
            throw new InputException(
                    "The image is %s and the truth is %s. Give one image or volume, and its truth of the same size.",
                    image, truth);
        } else if (!image.isFinite()
                || !truth.isFinite()
                || !(truth.statistics().getMax() > 0)) {
            throw new InputException("An image holds NaN or infinity, or the truth has no value above zero.");
        }
        Metrics metrics = bench.plugins().require(Metrics.class);
        return new Quality(metrics.psnr(image, truth), metrics.ssim(image, truth));
    }
}
