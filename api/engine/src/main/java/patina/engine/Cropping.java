package patina.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** Cuts a small stand-in out of a planar scan: the points round its strongest sound, and the depths from which most of that comes. */
final class Cropping {
    /** Its points span so many voxels along each side. */
    private static final int SIDE = 44;

    /** They hear sources beside them too, so the volume has a margin of this share of the way that sound travels in its record. */
    private static final double MARGIN = 0.5;

    private static final int SPARE_DEPTH = 8;
    private static final int LEAST_DEPTH = 24;

    /** It reaches the depth by which this share of the sound has come. */
    private static final double HEARD = 0.5;

    /** Its record lasts while sound travels so many times its depth. */
    private static final double LASTING = 1.5;

    private static final double COURANT = 0.7;

    private Cropping() {}

    /** Returns the stand-in, with some voxel, for a problem of perfect points and one frame of its data. */
    static Problem of(Problem whole, FloatArray frame, double voxel) {
        Setup setup = whole.setup();
        PlanarSensor plane = (PlanarSensor) setup.sensor();
        int[] all = plane.shape();
        // The fewer points were visited, the more it takes to tell anything.
        double side = SIDE
                * voxel
                * Math.min(1.5, Math.pow(1 - (double) setup.deadChannels().size() / plane.detectors(), -0.2));
        int[] some = IntStream.range(0, 2)
                .map(axis -> (int) Math.max(1, Math.min(all[axis], side / plane.pitch(axis))))
                .toArray();
        int corner = loudest(frame, some);
        int[] kept = IntStream.range(0, some[0] * some[1])
                .map(i -> corner + i / some[1] * all[1] + i % some[1])
                .toArray();
        double speed = setup.medium().soundSpeed();
        double deepest = setup.grid().size(0) * setup.grid().pixel();
        int depth = (int) Math.ceil(Math.min(
                        deepest / voxel,
                        Math.max(LEAST_DEPTH, speed * arrival(frame, kept, setup) / voxel + SPARE_DEPTH))
                - 1e-6);
        double dt = Math.max(setup.time().dt(), COURANT * voxel / speed);
        double end = Math.min(setup.time().end(), LASTING * depth * voxel / speed);
        double start = Math.max(0, Math.min(end - 16 * dt, setup.time().timeOf(0)));
        TimeAxis time = TimeAxis.of((int) ((end - start) / dt) + 1, dt).withTimeZero(-start / dt);
        IntUnaryOperator across = axis ->
                (int) Math.round(some[axis] * plane.pitch(axis) / voxel) + 2 * (int) (MARGIN * end * speed / voxel);
        Set<Integer> dead = Set.copyOf(setup.deadChannels());
        Setup.Builder small = Setup.builder(
                        Grid.of(voxel, depth, across.applyAsInt(0), across.applyAsInt(1)),
                        PlanarSensor.plane(some[0], some[1], plane.pitch(0), plane.pitch(1)),
                        setup.time(),
                        Medium.of(speed))
                .deadChannels(IntStream.range(0, kept.length)
                        .filter(d -> dead.contains(kept[d]))
                        .boxed()
                        .toList())
                .transducer(setup.transducer().orElse(null))
                .passBand(whole.bandWithin(time).orElse(null));
        return whole.derived(small.build(), manager -> window(all[1], some[1], corner % all[1])
                        .then(Maps.along(-2, window(all[0], some[0], corner / all[1]))))
                .resampled(small.time(time).build());
    }

    private static LinearMap window(int all, int some, int first) {
        return SparseMatrix.of(some, all, (i, row) -> row.add(first + i, 1)).asMap();
    }

    /** Returns the first point of the window in whose middle the traces have the most energy. */
    private static int loudest(FloatArray frame, int[] some) {
        FloatArray energy = FloatArray.zeros(frame.size(1), frame.size(2));
        float[] values = frame.values();
        float[] sums = energy.values();
        double scale = 1
                / Math.max(
                        1e-30,
                        Math.max(
                                frame.statistics().getMax(), -frame.statistics().getMin()));
        for (int i = 0; i < values.length; i++) {
            sums[i % sums.length] += (float) Math.pow(scale * values[i], 2);
        }
        float[] round =
                Pictures.blurred(energy, Math.max(some[0], some[1]) / 4.0).values();
        int middle = IntStream.range(0, round.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> round[i]))
                .orElseThrow();
        int row = Math.max(0, Math.min(frame.size(1) - some[0], middle / frame.size(2) - some[0] / 2));
        return row * frame.size(2)
                + Math.max(0, Math.min(frame.size(2) - some[1], middle % frame.size(2) - some[1] / 2));
    }

    /** Returns the time in seconds by which some points have heard most of what they hear above their noise. */
    private static double arrival(FloatArray frame, int[] points, Setup setup) {
        int all = setup.sensor().detectors();
        double[] power = IntStream.range(0, frame.size(0))
                .mapToDouble(n -> Arrays.stream(points)
                        .mapToDouble(d -> Math.pow(frame.values()[n * all + d], 2))
                        .sum())
                .toArray();
        double floor = Arrays.stream(power).sorted().toArray()[power.length / 5];
        double[] sums =
                Arrays.stream(power).map(each -> Math.max(0, each - floor)).toArray();
        Arrays.parallelPrefix(sums, Double::sum);
        return setup.time().timeOf((int) Arrays.stream(sums)
                .filter(sum -> sum < HEARD * sums[sums.length - 1])
                .count());
    }
}
