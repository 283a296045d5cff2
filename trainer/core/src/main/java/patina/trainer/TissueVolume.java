package patina.trainer;

import java.util.SplittableRandom;
import patina.spi.FloatArray;
import patina.spi.Grid;

/** Tissue under a planar scanner: water, a curved skin, and below it vessels on a faint ground, in light that fades with depth. */
final class TissueVolume {
    private TissueVolume() {}

    /** Draws it with {@code refinement} values for each voxel along each axis. */
    static FloatArray draw(Grid grid, int refinement, SplittableRandom random) {
        FloatArray volume = VesselVolume.draw(grid, refinement, random);
        int layers = volume.size(0);
        int columns = volume.values().length / layers;
        double depth = grid.size(0);
        double top = depth * random.nextDouble(0.03, 0.3);
        float[] surface = waves(volume, random.nextDouble(1, 4) * volume.size(2), random);
        double relief = top * random.nextDouble(0.7);
        float[] mottle = waves(volume, random.nextDouble(4, 24) * refinement, random);
        double mottling = random.nextDouble(0.35);
        double skin = random.nextDouble() < 0.7 ? 0.04 * Math.pow(15, random.nextDouble()) : 0;
        double thickness = random.nextDouble(0.9, 2.2);
        double ground = random.nextDouble() < 0.75 ? 0.01 * Math.pow(15, random.nextDouble()) : 0;
        float[] upper = waves(volume, random.nextDouble(10, 60) * refinement, random);
        float[] lower = waves(volume, random.nextDouble(10, 60) * refinement, random);
        double fading = random.nextDouble(2.5) / depth;
        float[] values = volume.values();
        for (int column = 0; column < columns; column++) {
            double below = 0.5 / refinement - top - relief * surface[column];
            double light = Math.exp(-fading * below);
            double dimming = Math.exp(-fading / refinement);
            for (int layer = 0; layer < layers; layer++) {
                double share = (double) layer / layers;
                double floor = ground * (1 + 0.25 * ((1 - share) * upper[column] + share * lower[column]));
                double hump = Math.max(0, 1 - below * below / (thickness * thickness));
                int i = layer * columns + column;
                double inside = Math.max(0, Math.min(1, below + 0.5)) * Math.max(values[i], floor);
                values[i] = (float) (light * Math.max(inside, skin * hump * hump * (1 + mottling * mottle[column])));
                below += 1.0 / refinement;
                light *= dimming;
            }
        }
        return volume;
    }

    /** Returns a map over the plane of about unit deviation: a few waves of about some length, in all directions. */
    private static float[] waves(FloatArray volume, double length, SplittableRandom random) {
        float[] map = new float[volume.size(1) * volume.size(2)];
        for (int wave = 0; wave < 4; wave++) {
            double ky = 2 * Math.PI / length * random.nextGaussian();
            double kx = 2 * Math.PI / length * random.nextGaussian();
            double phase = random.nextDouble(2 * Math.PI);
            for (int i = 0; i < map.length; i++) {
                map[i] += (float)
                        (0.7 * Math.sin(phase + ky * Math.floorDiv(i, volume.size(2)) + kx * (i % volume.size(2))));
            }
        }
        return map;
    }
}
