package patina.batch;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import patina.spi.FloatArray;

/** A small grey picture of an image, or of a volume's maximum over depth. It needs no font. */
final class Thumbnail {
    private static final int SIDE = 128;

    private Thumbnail() {}

    /** Returns a PNG in which each dot is the greatest of the pixels under it, so that thin vessels stay. */
    static byte[] of(float[] image, int[] shape) throws IOException {
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        int step = (Math.max(rows, columns) + SIDE - 1) / SIDE;
        int wide = (columns + step - 1) / step;
        FloatArray small = FloatArray.zeros((rows + step - 1) / step, wide);
        for (int i = 0; i < image.length; i++) {
            int dot = i / columns % rows / step * wide + i % columns / step;
            small.values()[dot] = Math.max(small.values()[dot], image[i]);
        }
        double peak = Math.max(Float.MIN_NORMAL, small.statistics().getMax());
        BufferedImage picture = new BufferedImage(wide, small.size(0), BufferedImage.TYPE_BYTE_GRAY);
        picture.getRaster()
                .setSamples(
                        0,
                        0,
                        wide,
                        small.size(0),
                        0,
                        FloatArray.generate(i -> 255 * small.values()[i] / peak, small.shape())
                                .values());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(picture, "png", out);
        }
        return bytes.toByteArray();
    }
}
