package patina.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class ImageMetricsTest {
    /** The expected values are scikit-image's, with the truth's maximum as data_range. */
    @Test
    void bothMetricsAgreeWithScikitImage() {
        FloatArray truth = FloatArray.zeros(12, 17);
        FloatArray image = FloatArray.zeros(12, 17);
        for (int i = 0; i < 12 * 17; i++) {
            truth.values()[i] = i * i % 23 / 10f;
            image.values()[i] = 0.8f * truth.values()[i] + i % 7 / 10f;
        }
        assertThat(new ImageMetrics().psnr(image, truth)).isCloseTo(16.597787, within(1e-4));
        assertThat(new ImageMetrics().ssim(image, truth)).isCloseTo(0.9005208, within(1e-5));
    }
}
