package patina.trainer;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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

    private final RetinaFolder.Eye eye;
    private final int width;
    private final int height;
    private final double scale;
    private final double brightest;

    /** A folder's photographs may not all fit in memory, so they are read again where the collector has dropped them. */
    private SoftReference<Pictures> kept;

    private record Pictures(FloatArray grey, FloatArray mask) {
        static Pictures read(RetinaFolder.Eye eye) {
            Pictures read = new Pictures(luminance(picture(eye.photograph())), luminance(picture(eye.mask())));
            if (!Arrays.equals(read.grey.shape(), read.mask.shape())) {
                throw new InputException("%s and its mask %s differ in size.", eye.photograph(), eye.mask());
            }
            return read;
        }
    }

    Retina(RetinaFolder.Eye eye) {
        this.eye = eye;
        Pictures pictures = Pictures.read(eye);
        kept = new SoftReference<>(pictures);
        width = pictures.grey.size(1);
        height = pictures.grey.size(0);
        scale = Math.max(1, width / WIDTH);
        brightest = pictures.grey.statistics().getMax();
    }

    private synchronized Pictures pictures() {
        Pictures pictures = kept.get();
        if (pictures == null) {
            pictures = Pictures.read(eye);
            kept = new SoftReference<>(pictures);
        }
        return pictures;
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
            Pictures pictures = pictures();
            float[] grey = pictures.grey.values();
            float[] mask = pictures.mask.values();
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

    private static BufferedImage picture(Path file) {
        try {
            return Optional.ofNullable(ImageIO.read(file.toFile()))
                    .orElseThrow(() -> new IOException("unknown format"));
        } catch (IOException e) {
            throw new InputException("Cannot read the picture %s: %s. Replace or remove it.", file, e.getMessage())
                    .causedBy(e);
        }
    }

    /** Goes by colour, since palettes differ between copies of one mask. */
    private static FloatArray luminance(BufferedImage picture) {
        int[] colours = picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth());
        float[] values = new float[colours.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (0.299f * ((colours[i] >> 16) & 255)
                            + 0.587f * ((colours[i] >> 8) & 255)
                            + 0.114f * (colours[i] & 255))
                    / 255;
        }
        return FloatArray.of(values, picture.getHeight(), picture.getWidth());
    }
}
