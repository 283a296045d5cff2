package patina.scan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Objections;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Sensor;

/** The points of a plane that a scan has visited. The others become dead channels, whatever is stored for them. */
final class Visits {
    /** A frame may lack this share of the points that the first one has. */
    private static final double MOST_LACKING = 0.02;

    private Visits() {}

    /** Keeps the points at which a mask is not zero. */
    static SetupResolver.Resolved byMask(SetupResolver.Resolved all, Optional<FloatArray> given) {
        if (given.isEmpty()) {
            return all;
        }
        FloatArray mask = given.get();
        Sensor sensor = all.setup().sensor();
        if (!FitWindow.isPlane(all.setup())) {
            throw new InputException(
                    "--visited is for a plane, but the sensor is a %s. Add --sensor plane, or give --dead-channels.",
                    sensor);
        }
        if (!Arrays.equals(mask.shape(), sensor.shape())) {
            throw new InputException(
                    "The mask of --visited is %s, but the plane has %s points along y and x. Give one value for each, in that order.",
                    mask, FloatArray.describe(sensor.shape()));
        }
        if (mask.isZero()) {
            throw new InputException(
                    "The mask of --visited is zero everywhere. Mark the points that were recorded with 1.");
        }
        return only(all, point -> mask.values()[point] != 0);
    }

    /** Keeps the points of a plane whose traces, in a stored frame, are neither all zero nor all NaN. */
    static SetupResolver.Resolved byTraces(SetupResolver.Resolved all, FloatArray stored, Consumer<String> notes) {
        BitSet recorded = recorded(all.gather(stored));
        SetupResolver.Resolved some = recorded.isEmpty() ? all : only(all, recorded::get);
        int points = some.setup().sensor().detectors();
        int unvisited = (int) some.channels().stream()
                .filter(channel -> channel == SensorFit.MISSING)
                .count();
        if (unvisited > 0) {
            notes.accept("The scan has visited " + (points - unvisited) + " of the plane's " + points + " points.");
        }
        return some;
    }

    /** Returns why a stored frame of a plane does not go with the visited points. */
    static Optional<String> objection(SetupResolver.Resolved visited, FloatArray stored) {
        FloatArray traces = visited.gather(stored);
        BitSet recorded = recorded(traces);
        visited.setup().deadChannels().forEach(recorded::clear);
        int live = visited.setup().sensor().detectors()
                - visited.setup().deadChannels().size();
        return Objections.unless(
                        recorded(stored).isEmpty() || recorded.cardinality() >= (1 - MOST_LACKING) * live,
                        "it has visited other points than the first frame, so it needs a run of its own with --frames")
                .or(() -> Objections.unless(traces.isFinite(), "its traces hold NaN or infinity"));
    }

    private static BitSet recorded(FloatArray traces) {
        float[] values = traces.values();
        int points = values.length / traces.size(0);
        BitSet recorded = new BitSet(points);
        for (int point = 0; point < points; point++) {
            for (int i = point; i < values.length && !recorded.get(point); i += points) {
                recorded.set(point, Math.abs(values[i]) > 0);
            }
        }
        return recorded;
    }

    private static SetupResolver.Resolved only(SetupResolver.Resolved all, IntPredicate visited) {
        int points = all.channels().size();
        Stream<Integer> unvisited =
                IntStream.range(0, points).filter(visited.negate()).boxed();
        return new SetupResolver.Resolved(
                all.setup().toBuilder()
                        .deadChannels(Stream.concat(all.setup().deadChannels().stream(), unvisited)
                                .toList())
                        .build(),
                IntStream.range(0, points)
                        .mapToObj(point -> visited.test(point) ? all.channels().get(point) : SensorFit.MISSING)
                        .toList());
    }
}
