package patina.scan;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.Parallel;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Setup;

/**
 * What a sensor can see. An edge sends its sound along its normal, so it is heard only if that line meets a live detector
 * within the record. What is not heard, a solver infers.
 */
public final class Visibility {
    private static final int DIRECTIONS = 180;

    /** A detector hears edges that point at its piece of the sensor, but none that miss it by more than this angle. */
    private static final double WIDEST = Math.toRadians(3);

    /** Close by, an edge is heard if it misses by no more than so many pixels. */
    private static final double NEAR = 1.5;

    private Visibility() {}

    /** Returns, for each pixel of a 2D image, the share of edge directions that reach a detector. */
    public static FloatArray of(Setup setup) {
        Grid grid = setup.grid();
        if (grid.dimensions() != 2) {
            throw new InputException("The map of what a sensor sees is for 2D images.");
        }
        List<double[]> places = setup.detectorIndices();
        double[] spacing = places.stream()
                .mapToDouble(place -> places.stream()
                        .mapToDouble(other -> Math.hypot(other[0] - place[0], other[1] - place[1]))
                        .filter(distance -> distance > 0)
                        .min()
                        .orElse(Double.MAX_VALUE))
                .toArray();
        int[] live = IntStream.range(0, places.size())
                .filter(d -> !setup.deadChannels().contains(d))
                .toArray();
        double perSecond = setup.medium().soundSpeed() / grid.pixel();
        double first = setup.time().timeOf(setup.blankedSamples()) * perSecond;
        double last = setup.time().end() * perSecond;
        FloatArray map = FloatArray.zeros(grid.shape());
        Parallel.forEach(grid.size(0), row -> {
            for (int column = 0; column < grid.size(1); column++) {
                BitSet heard = new BitSet(DIRECTIONS);
                for (int d : live) {
                    double dy = places.get(d)[0] - row;
                    double dx = places.get(d)[1] - column;
                    double distance = Math.max(0.3, Math.sqrt(dy * dy + dx * dx));
                    if (distance >= first && distance <= last) {
                        mark(
                                heard,
                                Math.atan2(dy, dx),
                                Math.min(WIDEST + NEAR / distance, 0.55 * spacing[d] / distance));
                    }
                }
                map.values()[row * grid.size(1) + column] = (float) heard.cardinality() / DIRECTIONS;
            }
        });
        return map;
    }

    private static void mark(BitSet heard, double angle, double half) {
        for (int i = (int) Math.ceil((angle - half) / Math.PI * DIRECTIONS);
                i <= (angle + half) / Math.PI * DIRECTIONS;
                i++) {
            heard.set(Math.floorMod(i, DIRECTIONS));
        }
    }
}
