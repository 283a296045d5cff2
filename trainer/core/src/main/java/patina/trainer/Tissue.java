package patina.trainer;

import java.util.SplittableRandom;
import patina.spi.FloatArray;

/** A cross-section of a body: organs with bright rims and texture, vessels, and light that fades with depth. */
final class Tissue {
    private Tissue() {}

    /** Draws a filled body, often wider than the canvas, whose vessels and organs are faint against it. */
    static FloatArray drawFilled(Canvas canvas, SplittableRandom random) {
        double side = Math.sqrt((double) canvas.rows * canvas.columns);
        draw(canvas, random);
        for (int i = random.nextInt(4, 16) * (int) Math.max(1, side * side / 4096); i > 0; i--) {
            canvas.disc(
                    random.nextDouble(canvas.rows),
                    random.nextDouble(canvas.columns),
                    random.nextDouble(0.8, 3),
                    1,
                    random.nextDouble(0.4, 1));
        }
        double contrast = 0.05 * Math.pow(12, random.nextDouble());
        canvas.repaint((r, c, before) -> contrast * before);
        organ(
                canvas,
                random,
                random.nextDouble(0.1, 1.2),
                side * random.nextDouble(0.32, 0.9),
                random.nextDouble(0.08, 0.35));
        illuminate(canvas, random, side);
        return canvas.image;
    }

    static FloatArray draw(Canvas canvas, SplittableRandom random) {
        double side = Math.sqrt((double) canvas.rows * canvas.columns);
        if (random.nextDouble() < 0.5) {
            VesselTrees.draw(canvas, random);
        }
        for (int i = random.nextInt(12) * canvas.tiles(); i > 0; i--) {
            double radius = 0.5 + 2 * Math.pow(random.nextDouble(), 2);
            canvas.disc(
                    random.nextDouble(canvas.rows),
                    random.nextDouble(canvas.columns),
                    radius,
                    1,
                    random.nextDouble(0.2, 1));
        }
        if (random.nextDouble() < 0.6) {
            organ(canvas, random, 0.2, side * random.nextDouble(0.28, 0.5), random.nextDouble(0.02, 0.3));
        }
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            organ(
                    canvas,
                    random,
                    0.8,
                    side * random.nextDouble(0.04, 0.22),
                    0.7 * Math.pow(random.nextDouble(0.15, 1), 2));
        }
        illuminate(canvas, random, side);
        return canvas.image;
    }

    /** Adds a lobed ellipse, whose centre lies within the middle {@code spread} of the canvas. */
    private static void organ(Canvas canvas, SplittableRandom random, double spread, double radius, double level) {
        double row = canvas.rows * (0.5 + spread * random.nextDouble(-0.5, 0.5));
        double column = canvas.columns * (0.5 + spread * random.nextDouble(-0.5, 0.5));
        double[] lobes = random.doubles(8, -0.09, 0.09).toArray();
        lobes[0] *= 2.5;
        double rim = random.nextBoolean() ? random.nextDouble(0.1, 0.7) : 0;
        double rimWidth = random.nextDouble(0.6, 2.5);
        double edge = random.nextDouble(0.6, 2.5);
        double roughness = random.nextDouble(0.35);
        Texture texture = new Texture(random, random.nextDouble(2, 9));
        double reach = 1.9 * radius + 3 * rimWidth;
        canvas.repaint((r, c, before) -> {
            double dy = r - row;
            double dx = c - column;
            double distance = Math.sqrt(dy * dy + dx * dx) + 1e-9;
            if (distance > reach) {
                return before;
            }
            double inside = radius * outline(lobes, dx / distance, dy / distance) - distance;
            double cover = Math.max(0, Math.min(1, 0.5 + inside / edge));
            return cover == 0
                    ? before
                    : before
                            + cover
                                    * (level + rim * Math.exp(-Math.max(0, inside) / rimWidth))
                                    * Math.exp(roughness * texture.at(r, c));
        });
    }

    /** Returns the relative radius in a direction: 1 plus the harmonics from the second on. */
    private static double outline(double[] lobes, double cos, double sin) {
        double radius = 1;
        double real = cos;
        double imaginary = sin;
        for (int i = 0; i < lobes.length; i += 2) {
            double next = real * cos - imaginary * sin;
            imaginary = real * sin + imaginary * cos;
            real = next;
            radius += (lobes[i] * real + lobes[i + 1] * imaginary) / (1 + i / 4.0);
        }
        return radius;
    }

    /** Light comes from one side, or from all round. The brightest value becomes 1. */
    private static void illuminate(Canvas canvas, SplittableRandom random, double side) {
        double angle = random.nextDouble(2 * Math.PI);
        double down = Math.sin(angle);
        double across = Math.cos(angle);
        double fading = random.nextDouble(2) / side;
        boolean allRound = random.nextBoolean();
        canvas.repaint((r, c, before) -> {
            double dy = r - canvas.rows / 2.0;
            double dx = c - canvas.columns / 2.0;
            return before * Math.exp(fading * (allRound ? Math.sqrt(dy * dy + dx * dx) : dy * down + dx * across));
        });
        double peak = Math.max(1e-9, canvas.image.statistics().getMax());
        canvas.repaint((r, c, before) -> before / peak);
    }

    /** Smooth noise of about unit deviation: random values on a lattice, with cubic easing between them. */
    private static final class Texture {
        private static final int PERIOD = 32;
        private final double[] lattice;
        private final double cos;
        private final double sin;

        Texture(SplittableRandom random, double grain) {
            lattice = random.doubles(PERIOD * PERIOD, -2, 2).toArray();
            double angle = random.nextDouble(Math.PI);
            cos = Math.cos(angle) / grain;
            sin = Math.sin(angle) / grain;
        }

        double at(double row, double column) {
            double y = cos * row + sin * column;
            double x = cos * column - sin * row;
            int i = (int) Math.floor(y);
            int j = (int) Math.floor(x);
            double across = ease(x - j);
            double upper = node(i, j) + across * (node(i, j + 1) - node(i, j));
            double lower = node(i + 1, j) + across * (node(i + 1, j + 1) - node(i + 1, j));
            return upper + ease(y - i) * (lower - upper);
        }

        private double node(int i, int j) {
            return lattice[Math.floorMod(i, PERIOD) * PERIOD + Math.floorMod(j, PERIOD)];
        }

        private static double ease(double t) {
            return t * t * (3 - 2 * t);
        }
    }
}
