package patina.experiments;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Whitening;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PassBand;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Draws scanners to train on. Only ratios matter to a solver, so the pixel and the sound speed are always the same. */
final class Scanners {
    private static final double PIXEL = 1e-4;
    private static final double SPEED = 1500;
    private static final double NYQUIST = SPEED / (2 * PIXEL);

    private Scanners() {}

    /** Returns a scanner of one kind for a square image. */
    static Setup of(Training.Sensors kind, SplittableRandom random, int side) {
        if (kind == Training.Sensors.PLANES) {
            return PlanarScanners.any(random, side);
        }
        return Stream.generate(() -> any(random, side))
                .filter(setup -> kind == Training.Sensors.ANY
                        || Whitening.isOneSided(setup) == (kind == Training.Sensors.ONE_SIDED))
                .findFirst()
                .orElseThrow();
    }

    private static Setup any(SplittableRandom random, int side) {
        double kind = random.nextDouble();
        List<Position> places =
                kind < 0.55 ? arc(random, side) : kind < 0.85 ? lines(random, side, 1) : lines(random, side, 2);
        double farthest = places.stream().mapToDouble(Position::length).max().orElseThrow() + 0.71 * side;
        double nearest =
                Math.max(0, places.stream().mapToDouble(Position::length).min().orElseThrow() - 0.71 * side - 4);
        // A line's record may end before sound from the far corners has come.
        double end = kind >= 0.55 && kind < 0.85 ? farthest * random.nextDouble(0.85, 1.05) : farthest + 6;
        double courant = random.nextDouble(0.5, 0.9);
        Setup.Builder setup = Setup.builder(
                        Grid.of(PIXEL, side, side),
                        PointSensor.of(
                                places.stream().map(place -> place.times(PIXEL)).toList()),
                        TimeAxis.of((int) ((end - nearest) / courant), courant * PIXEL / SPEED)
                                .withTimeZero(-nearest / courant),
                        Medium.of(SPEED))
                .waves(random.nextDouble() < 0.62 ? Waves.SLICE : Waves.GRID);
        double band = random.nextDouble();
        if (band < 0.2) {
            setup.transducer(Transducer.gaussian(NYQUIST * random.nextDouble(0.2, 0.7), random.nextDouble(0.55, 1)));
        } else if (band < 0.45) {
            setup.transducer(Transducer.gaussian(NYQUIST * random.nextDouble(0.15, 0.7), random.nextDouble(1, 2.4)));
        } else if (band < 0.55) {
            setup.passBand(new PassBand(NYQUIST * random.nextDouble(0.1), NYQUIST * random.nextDouble(0.4, 1.1)));
        }
        return setup.build();
    }

    /**
     * Returns a lab's scanner round a patch of its image. Detectors are left out in the same proportion as the side
     * shrinks, which keeps the streaks of sparse sampling alike.
     */
    static Setup patchOf(Setup lab, SplittableRandom random, int side) {
        if (FitWindow.isPlane(lab)) {
            return PlanarScanners.patchOf(lab, random, side);
        }
        Grid whole = lab.grid();
        int rows = Math.min(side, whole.size(0));
        int columns = Math.min(side, whole.size(1));
        Position centre = new Position(
                        (whole.size(1) - columns) * random.nextDouble(-0.5, 0.5),
                        (whole.size(0) - rows) * random.nextDouble(-0.5, 0.5),
                        0)
                .times(whole.pixel());
        List<Position> all = lab.sensor().positions(whole);
        double shrink = Math.sqrt((double) rows * columns / FloatArray.count(whole.shape()));
        int kept = (int) Math.min(all.size(), Math.max(8, all.size() * shrink));
        double offset = random.nextDouble();
        List<Integer> chosen = IntStream.range(0, kept)
                .mapToObj(i -> (int) ((i + offset) * all.size() / kept))
                .toList();
        List<Position> places =
                chosen.stream().map(d -> all.get(d).minus(centre)).toList();
        DoubleSummaryStatistics away =
                places.stream().mapToDouble(Position::length).summaryStatistics();
        double reach = (Math.hypot(rows, columns) / 2 + 8) * whole.pixel();
        double speed = lab.medium().soundSpeed();
        double start = Math.max(Math.max(0, lab.time().timeOf(lab.blankedSamples())), (away.getMin() - reach) / speed);
        double end = Math.min(lab.time().end(), (away.getMax() + reach) / speed);
        // Sampling finer than the grid's band costs time and teaches nothing.
        double dt = Math.max(lab.time().dt(), 0.6 * whole.pixel() / speed);
        return Setup.builder(
                        Grid.of(whole.pixel(), rows, columns),
                        PointSensor.of(places),
                        TimeAxis.of((int) Math.max(16, (end - start) / dt), dt).withTimeZero(-start / dt),
                        Medium.of(speed))
                .waves(lab.waves())
                .transducer(lab.transducer().map(Transducer::withoutPhase).orElse(null))
                .passBand(lab.passBand().orElse(null))
                .elements(chosen.stream().map(lab.elements()::get).toList())
                .build();
    }

    /** Returns a ring or an arc, in pixels. */
    private static List<Position> arc(SplittableRandom random, int side) {
        double span = random.nextDouble() < 0.4 ? 2 * Math.PI : Math.toRadians(random.nextDouble(80, 300));
        int count = (int) Math.max(8, side * span / (2 * Math.PI) * logUniform(random, 0.14, 2.6));
        double radius = side * logUniform(random, 0.62, 2.2);
        double start = random.nextDouble(2 * Math.PI);
        return IntStream.range(0, count)
                .mapToObj(k -> direction(start + span * k / count).times(radius))
                .toList();
    }

    /** Returns a line along one side, or an L along two, in pixels. Most lie along the top, as a probe's does. */
    private static List<Position> lines(SplittableRandom random, int side, int count) {
        double facing = random.nextDouble() < (count == 1 ? 0.8 : 0.4) ? -Math.PI / 2 : Math.PI / 2 * random.nextInt(4);
        facing += random.nextDouble() < 0.1 ? random.nextDouble(Math.PI / 2) : 0;
        double pitch = logUniform(random, 0.9, 4);
        double distance = (side - 1) / 2.0 + (random.nextDouble() < 0.55 ? 0 : random.nextDouble(0.4) * side);
        int detectors = (int) ((count == 1 ? side * random.nextDouble(0.8, 1.4) : 2 * distance) / pitch);
        List<Position> places = new ArrayList<>();
        for (int line = 0; line < count; line++) {
            double angle = facing - line * Math.PI / 2;
            for (int k = 0; k < detectors; k++) {
                places.add(direction(angle)
                        .times(distance)
                        .plus(direction(angle + Math.PI / 2).times((k - (detectors - 1) / 2.0) * pitch)));
            }
        }
        return places;
    }

    private static Position direction(double angle) {
        return new Position(Math.cos(angle), Math.sin(angle), 0);
    }

    private static double logUniform(SplittableRandom random, double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }
}
