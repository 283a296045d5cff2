package patina.operators.planar;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.Sinc;
import patina.spi.Grid;
import patina.spi.PlanarSensor;
import patina.spi.Setup;

/** A planar setup in units of one pixel, with sound speed 1. */
final class Geometry {
    final int depth;
    final int samples;
    final double courant;
    final double timeZero;

    /** How far sound travels in the record. */
    final double travel;

    final List<Axis> axes;

    /** One direction along the sensor. Places count in pixels from the image's first. */
    record Axis(int pixels, int detectors, double pitch) {
        double detector(int index) {
            return (pixels - 1) / 2.0 + (index - (detectors - 1) / 2.0) * pitch;
        }

        /** Returns the width that holds both the image and the sensor. */
        double extent() {
            return Math.max(pixels, (detectors - 1) * pitch + 1);
        }
    }

    Geometry(Setup setup) {
        PlanarSensor sensor = (PlanarSensor) setup.sensor();
        Grid grid = setup.grid();
        depth = grid.size(0);
        samples = setup.time().samples();
        courant = setup.courant();
        timeZero = setup.time().timeZero();
        travel = Math.max(1, (samples - timeZero) * courant);
        axes = IntStream.range(1, grid.dimensions())
                .mapToObj(axis ->
                        new Axis(grid.size(axis), sensor.shape()[axis - 1], sensor.pitch(axis - 1) / grid.pixel()))
                .toList();
    }

    static Optional<String> objection(Setup setup) {
        return Objections.unless(setup.sensor() instanceof PlanarSensor, "it needs a line or plane sensor")
                .or(() -> Objections.unlessIdealMedium(setup))
                .or(() -> Objections.unlessGridWaves(setup));
    }

    /** Returns the period along an axis at which no wave wraps round onto a detector within the record. */
    int freePeriod(Axis axis) {
        return Maps.fastSize(Math.max(axis.extent(), (axis.pixels() + axis.extent()) / 2 + travel) + Sinc.REACH);
    }

    /** Returns the same for depth; it also holds the image's mirror image. */
    int freeDepthPeriod() {
        return Maps.fastSize(Math.max(depth, travel) + depth + Sinc.REACH);
    }
}
