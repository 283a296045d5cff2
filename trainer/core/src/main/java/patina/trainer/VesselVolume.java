package patina.trainer;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;

/** Vessel trees in a volume. They wander, narrow and fork as {@link VesselTrees} do, and run in every direction. */
final class VesselVolume {
    private static final double THINNEST = 0.7;

    /** How far a vessel may leave the volume and still come back, in voxels. */
    private static final double OUTSIDE = 4;

    private final Grid grid;
    private final int refinement;
    private final SplittableRandom random;
    private final FloatArray volume;
    private final double edge;

    /** The sum of the volume's values. */
    private double painted;

    private VesselVolume(Grid grid, int refinement, SplittableRandom random) {
        this.grid = grid;
        this.refinement = refinement;
        this.random = random;
        volume = FloatArray.zeros(
                Arrays.stream(grid.shape()).map(size -> size * refinement).toArray());
        edge = random.nextDouble(0.5, 1.2);
    }

    /** Draws trees with {@code refinement} values for each voxel along each axis. */
    static FloatArray draw(Grid grid, int refinement, SplittableRandom random) {
        VesselVolume trees = new VesselVolume(grid, refinement, random);
        double filled = random.nextDouble(0.008, 0.025) * trees.volume.values().length;
        while (trees.painted < filled) {
            Position start = new Position(
                    random.nextDouble(grid.size(2)), random.nextDouble(grid.size(1)), random.nextDouble(grid.size(0)));
            Position heading = trees.gaussian();
            double radius = random.nextDouble(1, 2.6);
            double brightness = random.nextDouble(0.4, 0.9);
            trees.grow(start, heading, radius, brightness);
            trees.grow(start, heading.times(-1), radius, brightness);
        }
        return trees.volume;
    }

    private void grow(Position start, Position startHeading, double startRadius, double startBrightness) {
        Position place = start;
        Position heading = unit(startHeading);
        Position bend = Position.ORIGIN;
        double radius = startRadius;
        double brightness = startBrightness;
        while (radius > THINNEST && isNear(place)) {
            ball(place, radius, brightness);
            bend = bend.times(0.95).plus(gaussian().times(0.008));
            heading = unit(heading.plus(bend));
            place = place.plus(heading.times(0.5));
            radius *= 0.997;
            brightness = Math.max(0.2, Math.min(1, brightness + 0.003 * random.nextGaussian()));
            if (random.nextDouble() < 0.018) {
                double flow = random.nextDouble(0.1, 0.45);
                Position aside = unit(heading.cross(gaussian())).times(random.nextDouble(0.7, 2.5));
                grow(place, heading.plus(aside), radius * Math.cbrt(flow), brightness);
                heading = unit(heading.minus(aside.times(flow / 2)));
                radius *= Math.cbrt(1 - flow);
            }
        }
    }

    /** Places count in voxels from the volume's corner. Where balls overlap, the brighter one stays. */
    private void ball(Position centre, double radius, double brightness) {
        double reach = radius + edge / 2;
        float[] values = volume.values();
        for (int z = first(centre.z() - reach); z < end(centre.z() + reach, 0); z++) {
            double dz = (z + 0.5) / refinement - centre.z();
            for (int y = first(centre.y() - reach); y < end(centre.y() + reach, 1); y++) {
                double dy = (y + 0.5) / refinement - centre.y();
                for (int x = first(centre.x() - reach); x < end(centre.x() + reach, 2); x++) {
                    double dx = (x + 0.5) / refinement - centre.x();
                    double cover = (reach - Math.sqrt(dz * dz + dy * dy + dx * dx)) / edge;
                    float value = (float) (cover < 1 ? brightness * cover : brightness);
                    int i = (z * volume.size(1) + y) * volume.size(2) + x;
                    if (value > values[i]) {
                        painted += value - values[i];
                        values[i] = value;
                    }
                }
            }
        }
    }

    private int first(double place) {
        return Math.max(0, (int) (place * refinement));
    }

    private int end(double place, int axis) {
        return Math.min(volume.size(axis), (int) (place * refinement) + 1);
    }

    private boolean isNear(Position place) {
        double[] index = {place.z(), place.y(), place.x()};
        return IntStream.range(0, 3)
                .allMatch(axis -> index[axis] > -OUTSIDE && index[axis] < grid.size(axis) + OUTSIDE);
    }

    private Position gaussian() {
        return new Position(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }

    private static Position unit(Position vector) {
        return vector.times(1 / vector.length());
    }
}
