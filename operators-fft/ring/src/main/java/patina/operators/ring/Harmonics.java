package patina.operators.ring;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.engine.Gridding;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.SparseMatrix;
import patina.engine.Tensors;
import patina.spi.RingSensor;
import patina.spi.Setup;

/** The chain that a ring's forward model and inverse share, in units of one pixel and sound speed 1. */
final class Harmonics {
    private static final Gridding GRIDDING = new Gridding(5);

    /** Harmonic m of a Bessel function has died out this far beyond its argument. */
    private static final int MARGIN = 24;

    private final NDManager manager;
    private final Setup setup;
    private final RingSensor ring;
    private final double radius;
    private final int highest;
    private final int harmonics;
    private final int angles;
    private final int fine;
    private final int period;
    private final int radii;
    private final double dk;

    /** The factor of harmonic m, from the Bessel functions at kR. */
    @FunctionalInterface
    interface Radial {
        double of(double[] bessel, int m);
    }

    Harmonics(NDManager manager, Setup setup) {
        this.manager = manager;
        this.setup = setup;
        ring = (RingSensor) setup.sensor();
        radius = ring.radius() / setup.grid().pixel();
        double corner = Math.hypot(setup.grid().size(0), setup.grid().size(1)) / 2;
        highest = (int) (Math.PI * Math.min(radius, corner)) + MARGIN;
        harmonics = 2 * highest + 1;
        fine = Maps.fastSize(2.0 * harmonics + 2);
        // The image's own harmonics reach pi * corner, and must not fold onto those that are kept.
        angles = Maps.fastSize(Math.PI * corner + highest + MARGIN + 2);
        // Waves in 2D have slow tails, which wrap round unless the period is well beyond the record.
        int samples = setup.time().samples();
        period = Maps.fastSize(2 * (samples + (radius + corner) / setup.courant()));
        dk = 2 * Math.PI / (period * setup.courant());
        radii = Math.min(period / 2, (int) (Math.PI / dk)) + 1;
    }

    static Optional<String> objection(Setup setup) {
        return Objections.unless(setup.sensor() instanceof RingSensor, "it needs a ring sensor")
                .or(() -> Objections.unlessIdealMedium(setup))
                .or(() -> Objections.unlessGridWaves(setup));
    }

    /** Returns the map from image to data with a radial factor, and a cosine or a sine in time. */
    LinearMap chain(Radial radial, boolean sine) {
        int samples = setup.time().samples();
        return PolarSpectrum.of(manager, setup.grid(), angles, radii, dk)
                .then(Maps.along(-2, Maps.hartley()))
                .then(Maps.roll(-2, highest))
                .then(Maps.resize(-2, angles, harmonics))
                .then(Maps.scale(factors(radial)))
                .then(sine ? Maps.sine(radii, period, samples) : Maps.cosine(radii, period, samples))
                .then(Maps.swap(-2))
                .then(atDetectors());
    }

    /** Returns {@code [harmonic, radius]}, from {@code -highest} on, with the correction that {@link #atDetectors} needs. */
    private NDArray factors(Radial radial) {
        double[][] bessel = IntStream.range(0, radii)
                .mapToObj(j -> Bessel.upTo(highest + 1, j * dk * radius))
                .toArray(double[][]::new);
        double[] correction = IntStream.rangeClosed(0, highest)
                .mapToDouble(m -> GRIDDING.correction((double) m / fine))
                .toArray();
        return Tensors.table(
                manager,
                i -> {
                    int m = Math.abs(i / radii - highest);
                    int j = i % radii;
                    // The trapezoidal rule for k dk. Euler-Maclaurin's term at k = 0 cancels the wrapped tails.
                    double measure = dk * dk * (j == 0 ? 1.0 / 12 : j == radii - 1 ? j / 2.0 : j);
                    // In a Hartley transform, i^m becomes this sign.
                    int sign = m / 2 % 2 == 0 ? 1 : -1;
                    return sign * measure * correction[m] * radial.of(bessel[j], m) / (2 * Math.PI * angles);
                },
                harmonics,
                radii);
    }

    /** Sums the harmonics at the detectors' angles, by a non-uniform FFT. */
    private LinearMap atDetectors() {
        SparseMatrix read = SparseMatrix.of(
                ring.detectors(),
                fine,
                (detector, row) -> GRIDDING.weights(
                        ring.angle(detector) * fine / (2 * Math.PI),
                        (cell, weight) -> row.add(Math.floorMod(cell, fine), weight)));
        return Maps.resize(-1, harmonics, fine)
                .then(Maps.roll(-1, -highest))
                .then(Maps.hartley())
                .then(read.asMap());
    }
}
