package patina.trainer;

import java.util.SplittableRandom;
import patina.spi.FloatArray;

/** Vessels that wander, narrow and fork, with the children's radii by Murray's cube law. */
final class VesselTrees {
    private static final double THINNEST = 0.6;

    private final Canvas canvas;
    private final SplittableRandom random;
    private final double softness;

    private VesselTrees(Canvas canvas, SplittableRandom random) {
        this.canvas = canvas;
        this.random = random;
        softness = random.nextBoolean() ? 0.01 : 1;
    }

    static FloatArray draw(Canvas canvas, SplittableRandom random) {
        VesselTrees trees = new VesselTrees(canvas, random);
        double filled = random.nextDouble(0.025, 0.07);
        while (canvas.image.statistics().getAverage() < filled) {
            double row = random.nextDouble(canvas.rows);
            double column = random.nextDouble(canvas.columns);
            double heading = random.nextDouble(2 * Math.PI);
            double radius = random.nextDouble(1.2, 3);
            double brightness = random.nextDouble(0.4, 0.9);
            trees.grow(row, column, heading, radius, brightness);
            trees.grow(row, column, heading + Math.PI, radius, brightness);
        }
        return canvas.image;
    }

    private void grow(
            double startRow, double startColumn, double startHeading, double startRadius, double startBrightness) {
        double row = startRow;
        double column = startColumn;
        double heading = startHeading;
        double radius = startRadius;
        double brightness = startBrightness;
        double bend = 0;
        while (radius > THINNEST && row > -8 && row < canvas.rows + 8 && column > -8 && column < canvas.columns + 8) {
            canvas.disc(row, column, radius, softness, brightness);
            bend = 0.95 * bend + 0.006 * random.nextGaussian();
            heading += bend;
            row += 0.5 * Math.sin(heading);
            column += 0.5 * Math.cos(heading);
            radius *= 0.9975;
            brightness = Math.max(0.2, Math.min(1, brightness + 0.003 * random.nextGaussian()));
            if (random.nextDouble() < 0.012) {
                double flow = random.nextDouble(0.1, 0.45);
                double turn = random.nextDouble(0.6, 1.3) * (random.nextBoolean() ? 1 : -1);
                grow(row, column, heading + turn, radius * Math.cbrt(flow), brightness);
                heading -= turn * flow;
                radius *= Math.cbrt(1 - flow);
            }
        }
    }
}
