package patina.trainer;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/**
 * The paper's recipe: the photograph in grey, scaled to a maximum of 1, times the vessel mask; patches with enough
 * vessel in them; transposed and flipped. Larger photographs are first scaled down to DRIVE's 584 pixels. On a
 * refined grid the mask is interpolated, so that its edges are soft and have no staircase.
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
    List<Retinas.Patch> patches(Grid grid, int count, boolean anyAngle, SplittableRandom random) {
        List<Retinas.Patch> patches = new ArrayList<>();
        for (int attempt = 0; patches.size() < count && attempt < 200 * count; attempt++) {
            double turns = anyAngle && random.nextBoolean() ? random.nextDouble() : random.nextInt(4) / 4.0;
            cut(grid, 2 * Math.PI * turns, random)
                    .filter(patch -> patch.draw(1).statistics().getAverage() > LEAST_MEAN)
                    .ifPresent(patches::add);
        }
        return patches;
    }

    private Optional<Retinas.Patch> cut(Grid grid, double angle, SplittableRandom random) {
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
        // The edges differ from patch to patch, so that no one way of softening them can be learned.
        SplittableRandom edges = new SplittableRandom(Double.hashCode(1e4 * centreX + centreY + angle));
        double blur = Math.max(1, scale * edges.nextDouble(0.5, 1.1));
        double steepness = edges.nextBoolean() ? 1 : edges.nextDouble(1, 8);
        return Optional.of(refinement -> {
            Canvas canvas = new Canvas(grid, refinement);
            canvas.repaint((row, column, before) -> {
                double u = mirror * (column - (columns - 1) / 2.0);
                double v = row - (rows - 1) / 2.0;
                double x = (centreX + cos * u - sin * v) * scale;
                double y = (centreY + sin * u + cos * v) * scale;
                double cover = refinement == 1
                        ? (sample(mask, x, y, scale) > 0.5 ? 1 : 0)
                        : Math.min(1, 0.5 + steepness * (sample(mask, x, y, blur) - 0.5));
                return cover > 0 ? cover * sample(grey, x, y, scale) / brightest : 0;
            });
            return canvas.image;
        });
    }

    /** Averages round a place with a tent that reaches so many of the photograph's pixels. */
    private double sample(float[] picture, double x, double y, double reach) {
        double sum = 0;
        double weights = 1e-30;
        for (int row = Math.max(0, (int) (y - reach)); row < Math.min(height, y + reach); row++) {
            for (int column = Math.max(0, (int) (x - reach)); column < Math.min(width, x + reach); column++) {
                double weight =
                        Math.max(0, reach - Math.abs(row + 0.5 - y)) * Math.max(0, reach - Math.abs(column + 0.5 - x));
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
