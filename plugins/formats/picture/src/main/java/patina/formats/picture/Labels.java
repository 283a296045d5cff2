package patina.formats.picture;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** A picture as the regions that were drawn in it: 0 for the ground, and one value for each region. */
final class Labels {
    private static final int HALF_OPAQUE = 128;

    private Labels() {}

    /**
     * Grey values and a palette's indices stand for themselves, though full white alone is 1. Colours become fractions that rise with
     * their difference from the ground. What is transparent is ground.
     */
    static FloatArray of(BufferedImage picture) {
        int width = picture.getWidth();
        int height = picture.getHeight();
        int[] colours = picture.getRGB(0, 0, width, height, null, 0, width);
        IntPredicate clear = i -> colours[i] >>> 24 < HALF_OPAQUE;
        boolean palette = picture.getColorModel() instanceof IndexColorModel;
        if (palette || picture.getColorModel().getNumColorComponents() == 1) {
            int[] stored = picture.getRaster().getSamples(0, 0, width, height, 0, (int[]) null);
            boolean hasGround = IntStream.range(0, stored.length).anyMatch(clear);
            IntPredicate ground = hasGround ? clear : i -> palette ? (colours[i] & 0xffffff) == 0 : stored[i] == 0;
            boolean zeroIsGround = IntStream.range(0, stored.length).noneMatch(i -> stored[i] == 0 && !ground.test(i));
            if (zeroIsGround || IntStream.range(0, stored.length).noneMatch(ground)) {
                int white = (1 << picture.getSampleModel().getSampleSize(0)) - 1;
                boolean binary = Arrays.stream(stored).allMatch(value -> value == 0 || value == white);
                return FloatArray.generate(
                        i -> ground.test(i) ? 0 : binary ? stored[i] / white : stored[i], height, width);
            }
        }
        Color ground = ground(colours, clear, width);
        return FloatArray.generate(i -> clear.test(i) ? 0 : difference(new Color(colours[i]), ground), height, width);
    }

    /** Where the ground is transparent, any colour is drawn, so this is one that hardly any drawing has. Otherwise it is black, or white for colours on white paper. */
    private static Color ground(int[] colours, IntPredicate clear, int width) {
        if (IntStream.range(0, colours.length).anyMatch(clear)) {
            return new Color(1, 2, 1);
        }
        double border = IntStream.range(0, colours.length)
                .filter(i -> i < width || i >= colours.length - width || i % width == 0 || i % width == width - 1)
                .mapToDouble(i -> difference(new Color(colours[i]), Color.BLACK))
                .average()
                .orElseThrow();
        boolean paper = border > 0.9 && Arrays.stream(colours).anyMatch(colour -> !isGrey(new Color(colour)));
        return paper ? Color.WHITE : Color.BLACK;
    }

    private static boolean isGrey(Color colour) {
        return colour.getRed() == colour.getGreen() && colour.getGreen() == colour.getBlue();
    }

    private static double difference(Color a, Color b) {
        return (299 * Math.abs(a.getRed() - b.getRed())
                        + 587 * Math.abs(a.getGreen() - b.getGreen())
                        + 114 * Math.abs(a.getBlue() - b.getBlue()))
                / 255_000.0;
    }
}
