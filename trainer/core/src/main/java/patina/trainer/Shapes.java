package patina.trainer;

import java.util.SplittableRandom;
import patina.spi.FloatArray;

/** What tissue holds beside vessels: discs, points, smooth regions and a skin line. */
final class Shapes {
    private Shapes() {}

    static FloatArray draw(Canvas canvas, SplittableRandom random) {
        double side = Math.min(80, Math.min(canvas.rows, canvas.columns));
        double softness = random.nextBoolean() ? 0.01 : random.nextDouble(1, 3);
        for (int i = random.nextInt(2, 10) * canvas.tiles(); i > 0; i--) {
            double row = random.nextDouble(canvas.rows);
            double column = random.nextDouble(canvas.columns);
            double value = random.nextDouble(0.2, 1);
            double kind = random.nextDouble();
            if (kind < 0.45) {
                canvas.disc(row, column, 1 + side * random.nextDouble(0.02, 0.17), softness, value);
            } else if (kind < 0.75) {
                canvas.disc(row, column, random.nextDouble(0.8, 1.6), softness, value);
            } else {
                double tall = 1 + side * random.nextDouble(0.02, 0.15);
                double wide = tall * random.nextDouble(0.5, 2);
                canvas.paint(
                        row,
                        column,
                        4 * Math.max(tall, wide),
                        (dy, dx) -> value * Math.exp(-(Math.pow(dy / tall, 2) + Math.pow(dx / wide, 2)) / 2));
            }
        }
        if (random.nextDouble() < 0.35) {
            skin(canvas, random, softness);
        }
        return canvas.image;
    }

    private static void skin(Canvas canvas, SplittableRandom random, double softness) {
        double depth = canvas.rows * random.nextDouble(0.04, 0.2);
        double swing = depth * random.nextDouble(0.6);
        double wavelength = random.nextDouble(60, 400);
        double phase = random.nextDouble(2 * Math.PI);
        double radius = random.nextDouble(0.7, 2);
        double value = random.nextDouble(0.4, 1);
        for (int half = 0; half < 2 * canvas.columns; half++) {
            canvas.disc(
                    depth + swing * Math.sin(Math.PI * half / wavelength + phase), half / 2.0, radius, softness, value);
        }
    }
}
