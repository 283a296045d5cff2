package patina.experiments;

import java.util.List;
import java.util.SplittableRandom;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PassBand;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;

/** Draws planar scanners over volumes to train on. */
final class PlanarScanners {
    private static final double VOXEL = 1e-4;
    private static final double SPEED = 1500;
    private static final double NYQUIST = SPEED / (2 * VOXEL);
    private static final int FEWEST_POINTS = 24;

    private PlanarScanners() {}

    /** Returns a plane with voxels of a half to a whole pitch, which visits from all of its points to a sixteenth. */
    static Setup any(SplittableRandom random, int side) {
        int depth = 4 * (int) Math.max(2, Math.round(side * random.nextDouble(0.4, 0.75) / 4));
        double fineness = random.nextDouble();
        double pitch = fineness < 0.45 ? 1 : fineness < 0.8 ? 2 : random.nextDouble(1, 2);
        double sampling = random.nextDouble();
        // Every second, third or fourth point of a plane is a coarser plane.
        pitch = sampling < 0.1 ? random.nextDouble(2, 4) : pitch;
        int points = (int) Math.round(side / pitch);
        double diagonal = Math.hypot(depth, Math.sqrt(2) * side);
        double end = random.nextDouble(Math.max(1.2 * depth, 0.55 * diagonal), 1.05 * diagonal);
        double start = random.nextDouble() < 0.15 ? random.nextDouble(0.2 * depth) : 0;
        double courant = random.nextDouble(0.55, 0.8);
        Setup.Builder setup = Setup.builder(
                Grid.of(VOXEL, depth, side, side),
                PlanarSensor.plane(points, points, pitch * VOXEL),
                TimeAxis.of((int) ((end - start) / courant), courant * VOXEL / SPEED)
                        .withTimeZero(-start / courant),
                Medium.of(SPEED));
        setup.deadChannels(
                unvisited(points * points, sampling < 0.5 ? 1 : Math.pow(16, -random.nextDouble(0.1, 1.05)), random));
        double band = random.nextDouble();
        if (band < 0.15) {
            setup.transducer(Transducer.gaussian(NYQUIST * random.nextDouble(0.15, 0.6), random.nextDouble(1, 2.4)));
        } else if (band < 0.35) {
            setup.passBand(new PassBand(
                    random.nextBoolean() ? 0 : NYQUIST * random.nextDouble(0.05),
                    NYQUIST * random.nextDouble(0.35, 1.1)));
        }
        return setup.build();
    }

    /** Returns a lab's scanner over a small volume, with its pitches, its share of visited points and its band. */
    static Setup patchOf(Setup lab, SplittableRandom random, int side) {
        PlanarSensor plane = (PlanarSensor) lab.sensor();
        double voxel = lab.grid().pixel();
        int depth = Math.min(side, lab.grid().size(0));
        int alongY = (int) Math.max(1, Math.round(side * voxel / plane.pitch(0)));
        int alongX = (int) Math.max(1, Math.round(side * voxel / plane.pitch(1)));
        double speed = lab.medium().soundSpeed();
        double dt = Math.max(lab.time().dt(), 0.6 * voxel / speed);
        double end = Math.min(lab.time().end(), Math.hypot(depth, side) * voxel / speed);
        return Setup.builder(
                        Grid.of(voxel, depth, side, side),
                        PlanarSensor.plane(alongY, alongX, plane.pitch(0), plane.pitch(1)),
                        TimeAxis.of((int) Math.max(16, end / dt), dt),
                        Medium.of(speed))
                .deadChannels(unvisited(
                        alongY * alongX, 1 - (double) lab.deadChannels().size() / plane.detectors(), random))
                .transducer(lab.transducer().map(Transducer::withoutPhase).orElse(null))
                .passBand(lab.passBand().orElse(null))
                .build();
    }

    private static List<Integer> unvisited(int points, double share, SplittableRandom random) {
        int visited = Math.min(points, Math.max(FEWEST_POINTS, (int) Math.round(share * points)));
        return random.ints(0, points).distinct().limit(points - visited).boxed().toList();
    }
}
