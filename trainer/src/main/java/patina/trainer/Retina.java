package patina.trainer;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/**
 * The paper's recipe: the photograph in grey, scaled to a maximum of 1, times the vessel mask; patches with enough
 * vessel in them; transposed and flipped. Larger photographs are first scaled down to DRIVE's 584 pixels.
 */
final class Retina {
    private static final double WIDTH = 584;

    /** The paper keeps a patch of 80 x 128 whose sum is above 150. */
    private static final double LEAST_MEAN = 150.0 / (80 * 128);

    private final float[] grey;
    private final float[] mask;
    private final int width;
    private final int height;
    private final double scale;
    private final double brightest;

    private Retina(BufferedImage photograph, BufferedImage vessels) {
        width = photograph.getWidth();
        height = photograph.getHeight();
        scale = Math.max(1, width / WIDTH);
        grey = luminance(photograph);
        mask = luminance(vessels);
        brightest = FloatArray.of(grey, grey.length).statistics().getMax();
    }

    static Retina read(RetinaFolder.Eye eye) throws IOException {
        BufferedImage photograph = picture(eye.photograph());
        BufferedImage mask = picture(eye.mask());
        if (photograph.getWidth() != mask.getWidth() || photograph.getHeight() != mask.getHeight()) {
            throw new InputException("%s and its mask %s differ in size.", eye.photograph(), eye.mask());
        }
        return new Retina(photograph, mask);
    }

    /** Draws patches at random. With {@code anyAngle}, half of them are turned too, which gives training more to see. */
    List<FloatArray> patches(Grid grid, int count, boolean anyAngle, SplittableRandom random) {
        List<FloatArray> patches = new ArrayList<>();
        for (int attempt = 0; patches.size() < count && attempt < 200 * count; attempt++) {
            double turns = anyAngle && random.nextBoolean() ? random.nextDouble() : random.nextInt(4) / 4.0;
            cut(grid, 2 * Math.PI * turns, random)
                    .filter(patch -> patch.statistics().getAverage() > LEAST_MEAN)
                    .ifPresent(patches::add);
        }
        return patches;
    }

    private Optional<FloatArray> cut(Grid grid, double angle, SplittableRandom random) {
        int rows = grid.size(0);
        int columns = grid.size(1);
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double spanX = Math.abs(cos) * (columns - 1) + Math.abs(sin) * (rows - 1);
        double spanY = Math.abs(sin) * (columns - 1) + Math.abs(cos) * (rows - 1);
        int roomX = (int) (width / scale - spanX);
        int roomY = (int) (height / scale - spanY);
        if (roomX < 1 || roomY < 1) {
            return Optional.empty();
        }
        double centreX = random.nextInt(roomX) + 0.5 + spanX / 2;
        double centreY = random.nextInt(roomY) + 0.5 + spanY / 2;
        int mirror = random.nextBoolean() ? 1 : -1;
        FloatArray patch = FloatArray.zeros(rows, columns);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                double u = mirror * (column - (columns - 1) / 2.0);
                double v = row - (rows - 1) / 2.0;
                double x = (centreX + cos * u - sin * v) * scale;
                double y = (centreY + sin * u + cos * v) * scale;
                patch.values()[row * columns + column] =
                        sample(mask, x, y) > 0.5 ? (float) (sample(grey, x, y) / brightest) : 0;
            }
        }
        return Optional.of(patch);
    }

    /** Averages round a place with a tent as wide as a pixel of the patch. */
    private double sample(float[] picture, double x, double y) {
        double sum = 0;
        double weights = 0;
        for (int row = Math.max(0, (int) (y - scale)); row < Math.min(height, y + scale); row++) {
            for (int column = Math.max(0, (int) (x - scale)); column < Math.min(width, x + scale); column++) {
                double weight =
                        Math.max(0, scale - Math.abs(row + 0.5 - y)) * Math.max(0, scale - Math.abs(column + 0.5 - x));
                sum += weight * picture[row * width + column];
                weights += weight;
            }
        }
        return sum / weights;
    }

    private static BufferedImage picture(Path file) throws IOException {
        try {
            return Optional.ofNullable(ImageIO.read(file.toFile()))
                    .orElseThrow(() -> new IOException("unknown format"));
        } catch (IOException e) {
            throw new InputException("Cannot read the picture %s: %s. Replace or remove it.", file, e.getMessage())
                    .causedBy(e);
        }
    }

    /** Goes by colour, since palettes differ between copies of one mask. */
    private static float[] luminance(BufferedImage picture) {
        int[] colours = picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth());
        float[] values = new float[colours.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (0.299f * ((colours[i] >> 16) & 255)
                            + 0.587f * ((colours[i] >> 8) & 255)
                            + 0.114f * (colours[i] & 255))
                    / 255;
        }
        return values;
    }
}
