package patina.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;

/**
 * The kind of sensor that detectors round an image make. Lines, planes and rings have faster operators than points.
 *
 * @param sensor the sensor
 * @param channels for each of its detectors, the index of the place that it came from, or {@link #MISSING}
 */
record SensorFit(Sensor sensor, List<Integer> channels) {
    /** Stands for an element that a line or plane lacks. */
    static final int MISSING = -1;

    /** A plane must have this share of its points. */
    static final double SPARSEST_PLANE = 0.01;

    /** Positions may stray from an ideal line or circle by this fraction of their spacing. */
    private static final double TOLERANCE = 0.02;

    static SensorFit inOrder(Sensor sensor) {
        return new SensorFit(
                sensor, IntStream.range(0, sensor.detectors()).boxed().toList());
    }

    /** Returns a ring if the places lie on one round the image's centre in the order given, and else points. */
    static SensorFit asListed(List<Position> places) {
        SensorFit points = inOrder(PointSensor.of(places));
        return ring(places, points.channels).orElse(points);
    }

    /** Returns a ring if the places lie on one round the image's centre in any order, and else points. */
    static SensorFit inAnyOrder(List<Position> places) {
        List<Integer> byAngle =
                new ArrayList<>(IntStream.range(0, places.size()).boxed().toList());
        byAngle.sort(Comparator.comparingDouble(i -> angle(places.get(i))));
        IntToDoubleFunction gapBefore = k -> (angle(places.get(byAngle.get(k)))
                        - angle(places.get(byAngle.get(Math.floorMod(k - 1, places.size()))))
                        + 2 * Math.PI)
                % (2 * Math.PI);
        int first = Collections.max(List.copyOf(byAngle), Comparator.comparingDouble(gapBefore::applyAsDouble));
        Collections.rotate(byAngle, -first);
        SensorFit listed = asListed(places);
        return listed.sensor instanceof RingSensor
                ? listed
                : ring(places, byAngle).orElse(listed);
    }

    /** Returns a line or plane if the places, in any order, are some of those of one over the grid: most of a line's, or a few of a plane's. */
    static Optional<SensorFit> planar(List<Position> places, double pitchY, double pitch, Grid grid) {
        Aperture.Region box = Aperture.Region.round(places);
        boolean volume = grid.dimensions() == 3;
        long nx = Math.round(box.size().x() / pitch) + 1;
        long ny = volume ? Math.round(box.size().y() / pitchY) + 1 : 1;
        if ((volume ? SPARSEST_PLANE : 0.75) * (double) nx * (double) ny > places.size()) {
            return Optional.empty();
        }
        Sensor sensor =
                volume ? PlanarSensor.plane((int) ny, (int) nx, pitchY, pitch) : PlanarSensor.line((int) nx, pitch);
        List<Position> ideal = sensor.positions(grid);
        List<Integer> channels = new ArrayList<>(Collections.nCopies(ideal.size(), MISSING));
        for (int i = 0; i < places.size(); i++) {
            Position offset = places.get(i).minus(box.low());
            int at = (int) ((volume ? Math.round(offset.y() / pitchY) : 0) * nx + Math.round(offset.x() / pitch));
            if (ideal.get(at).distanceTo(places.get(i)) > TOLERANCE * pitch || channels.set(at, i) != MISSING) {
                return Optional.empty();
            }
        }
        return Optional.of(new SensorFit(sensor, channels));
    }

    private static Optional<SensorFit> ring(List<Position> places, List<Integer> order) {
        int n = places.size();
        List<Position> sorted = order.stream().map(places::get).toList();
        double radius = places.stream().mapToDouble(Position::length).average().orElseThrow();
        double step = IntStream.range(1, n)
                .mapToDouble(i -> Math.IEEEremainder(angle(sorted.get(i)) - angle(sorted.get(i - 1)), 2 * Math.PI))
                .average()
                .orElse(0);
        if (n < 4 || step == 0 || radius == 0 || Math.abs(n * step) > 2 * Math.PI + 1e-3) {
            return Optional.empty();
        }
        RingSensor ring = RingSensor.arc(
                n, radius, angle(sorted.get(0)), Math.copySign(Math.min(2 * Math.PI, Math.abs(n * step)), step));
        List<Position> ideal = ring.positions(Grid.of(1, 1, 1));
        double allowed = radius * Math.min(TOLERANCE * Math.abs(step), 2e-4);
        return IntStream.range(0, n).allMatch(i -> ideal.get(i).distanceTo(sorted.get(i)) < allowed)
                ? Optional.of(new SensorFit(ring, List.copyOf(order)))
                : Optional.empty();
    }

    private static double angle(Position place) {
        return Math.atan2(place.y(), place.x());
    }
}
