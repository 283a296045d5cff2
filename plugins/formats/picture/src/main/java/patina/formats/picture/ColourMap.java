package patina.formats.picture;

import java.awt.Color;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A perceptually uniform map from black through purple and orange to pale yellow: Oklab's lightness rises evenly. */
final class ColourMap {
    private static final int[] COLOURS =
            IntStream.range(0, 256).map(i -> colour(i / 255.0)).toArray();

    private ColourMap() {}

    /** Returns the RGB colour at a fraction of the scale; values beyond it take the colour of its end. */
    static int at(double fraction) {
        return COLOURS[(int) Math.max(0, Math.min(255, Math.round(255 * fraction)))];
    }

    /** Returns the colour of an oxygen saturation: from blue through grey to red. */
    static int ofSaturation(double fraction) {
        double side = Double.isNaN(fraction) ? 0 : Math.max(-1, Math.min(1, 2 * fraction - 1));
        return oklab(0.86 - 0.25 * Math.abs(side), 0.21 * Math.abs(side), Math.toRadians(side < 0 ? 258 : 28));
    }

    /** Returns the colour of a depth: from red through green to blue, all about as light, so that brightness is left to show the signal. */
    static int ofDepth(double fraction) {
        return oklab(0.8, 0.19, Math.toRadians(25 + 255 * Math.max(0, Math.min(1, fraction))));
    }

    /** Returns a colour at a brightness from 0 to 1. */
    static int dimmed(int rgb, double brightness) {
        IntUnaryOperator part = shift -> (int) Math.round(((rgb >> shift) & 255) * brightness) << shift;
        return part.applyAsInt(16) | part.applyAsInt(8) | part.applyAsInt(0);
    }

    private static int colour(double t) {
        return oklab(
                0.1 + 0.88 * t, 0.02 + 0.14 * Math.sin(Math.PI * (0.03 + 0.88 * t)), Math.toRadians(275 + 190 * t));
    }

    private static int oklab(double lightness, double chroma, double hue) {
        double a = chroma * Math.cos(hue);
        double b = chroma * Math.sin(hue);
        // Oklab to linear sRGB (Ottosson 2020).
        double l = Math.pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return new Color(
                        encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                        encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                        encode(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s))
                .getRGB();
    }

    private static float encode(double linear) {
        double clipped = Math.max(0, Math.min(1, linear));
        return (float) Math.min(1, clipped <= 0.0031308 ? 12.92 * clipped : 1.055 * Math.pow(clipped, 1 / 2.4) - 0.055);
    }
}
