package patina.services;

import patina.spi.FloatArray;

/** Compares an image or a volume with the truth, whose maximum is taken as the range. */
public interface Metrics {
    /** Returns the peak signal-to-noise ratio in dB. */
    double psnr(FloatArray image, FloatArray truth);

    /** Returns the mean structural similarity over uniform windows of side 7. */
    double ssim(FloatArray image, FloatArray truth);
}
