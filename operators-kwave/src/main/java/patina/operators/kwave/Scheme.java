package patina.operators.kwave;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Memory;
import patina.engine.Objections;
import patina.engine.Parallel;
import patina.engine.Sinc;
import patina.engine.SparseMatrix;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.Context;
import patina.spi.Medium;
import patina.spi.Setup;

/** The coefficients of a simulation, in units of one pixel, the greatest sound speed and the mean density. */
final class Scheme {
    /** A uniform medium is stepped exactly, but beyond this the absorbing layer is crossed in too few steps. */
    private static final double UNIFORM_COURANT = 0.75;

    /** The step at which a heterogeneous or absorbing medium is accurate. */
    private static final double VARYING_COURANT = 0.31;

    /** From so many points on, an FFT gains from more threads than one. */
    private static final int LARGE_GRID = 1 << 16;

    private static final double BYTES_PER_POINT = 100;

    /** Roughly what one core does. It serves only to tell users what to expect. */
    private static final double POINT_STEPS_PER_MINUTE = 2e9;

    private static final double LONG_RUN = POINT_STEPS_PER_MINUTE / 2;

    final Domain domain;
    final int subSteps;
    final int steps;
    final int detectorCount;
    final SparseMatrix image;
    final SparseMatrix detectors;
    final float[] speedSquared;
    final float[] density;

    /** For each axis: the layer's damping, and the factor of the derivative, for velocity and for density. */
    final float[][] velocityDamping;

    final float[][] velocityGain;
    final float[][] densityDamping;
    final float[] densityGain;

    /** Derivatives onto the staggered points and back. The transpose of one is minus the other. */
    final List<Multiplier> gradient;

    final List<Multiplier> divergence;

    /** Empty, or the fractional Laplacians of absorption and dispersion with their coefficients. */
    final List<Multiplier> absorption;

    final float[] tau;
    final float[] eta;

    /** Empty, or the window that smooths the source. */
    final List<Multiplier> smoothing;

    private final Spectral.Library library;
    private final Setup setup;

    Scheme(Context context, Setup setup, boolean smooth) {
        this.setup = setup;
        Medium medium = setup.medium();
        domain = new Domain(context, setup);
        double points = Arrays.stream(domain.shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        Memory.requireHeap(BYTES_PER_POINT * points, "A simulation of " + setup.grid() + " and its absorbing layer");
        library = context.get(Spectral.LIBRARY);
        image = domain.image();
        detectors = domain.detectors();
        detectorCount = setup.sensor().detectors();

        double fastest = medium.soundSpeeds().statistics().getMax();
        float[] speed = domain.extend(medium.soundSpeeds());
        float[] kilograms = domain.extend(medium.densities());
        double meanDensity = medium.densities().statistics().getAverage();
        speedSquared = domain.field(i -> Math.pow(speed[i] / fastest, 2));
        density = domain.field(i -> kilograms[i] / meanDensity);

        subSteps = subSteps(setup);
        steps = (setup.time().samples() - 1) * subSteps;
        if (points * steps > LONG_RUN) {
            context.warn(String.format(
                    Locale.ROOT,
                    "kspace takes %d steps on %.0f points, which may be %.0f minutes for each frame. Fewer --samples, or another --forward, is quicker.",
                    steps,
                    points,
                    Math.ceil(points * steps / POINT_STEPS_PER_MINUTE)));
        }
        double dt = fastestCourant(setup) / subSteps;
        velocityDamping = perAxis(axis -> domain.damping(axis, 0.5, dt));
        densityDamping = perAxis(axis -> domain.damping(axis, 0, dt));
        velocityGain = perAxis(axis -> domain.field(i -> 2 * dt / (density[i] + density[domain.next(i, axis)])));
        densityGain = domain.field(i -> dt * density[i]);
        gradient = derivatives(dt, 0.5);
        divergence = derivatives(dt, -0.5);

        double y = medium.alphaPower();
        double alpha = alpha(setup);
        absorption = alpha == 0 ? List.of() : List.of(power(y - 2), power(y - 1));
        tau = domain.field(i -> -2 * alpha * Math.pow(speed[i] / fastest, y - 1));
        eta = domain.field(i -> 2 * alpha * Math.pow(speed[i] / fastest, y) * Math.tan(Math.PI * y / 2));
        smoothing = smooth ? List.of(Multiplier.real(domain, i -> blackman(domain.wavenumber(i)))) : List.of();
    }

    static Optional<String> objection(Setup setup) {
        // Dispersion multiplies c^2 by 1 - eta k^(y - 1), and its tan(pi y / 2) has a pole at y = 1.
        double y = setup.medium().alphaPower();
        double strongest = Math.max(Math.pow(2 * Math.PI, y - 1), Math.pow(1e-3, y - 1));
        double dispersion = Math.abs(2 * alpha(setup) * Math.tan(Math.PI * y / 2)) * strongest;
        return Objections.unlessGridWaves(setup)
                .or(
                        () -> Objections.unless(
                                dispersion < 0.9,
                                "the dispersion of this absorption law is unbounded; take a power farther from 1, or a smaller coefficient"));
    }

    /** Returns the number of steps that make up one sample. */
    static int subSteps(Setup setup) {
        return (int) Math.ceil(fastestCourant(setup) / longestStep(setup) - 1e-9);
    }

    private static double fastestCourant(Setup setup) {
        return setup.medium().soundSpeeds().statistics().getMax()
                * setup.time().dt()
                / setup.grid().pixel();
    }

    /** Converts dB / (MHz^y cm) to nepers per pixel at an angular frequency of one. */
    private static double alpha(Setup setup) {
        Medium medium = setup.medium();
        double pixel = setup.grid().pixel();
        double megahertz = medium.soundSpeeds().statistics().getMax() / pixel / (2e6 * Math.PI);
        return medium.alphaCoefficient() * Math.pow(megahertz, medium.alphaPower()) * 100 * pixel * Math.log(10) / 20;
    }

    private static double longestStep(Setup setup) {
        Medium medium = setup.medium();
        if (medium.isIdeal()) {
            return UNIFORM_COURANT;
        }
        // The spectral derivative is global, so the stiffest mode may pair the densest point with the lightest.
        DoubleSummaryStatistics densities = medium.densities().statistics();
        double largestWavenumber = Math.PI * Math.sqrt(setup.grid().dimensions());
        double stiffness = largestWavenumber * Math.sqrt(densities.getMax() / densities.getMin());
        double damping = 4 * alpha(setup) * Math.pow(largestWavenumber, medium.alphaPower());
        return Math.min(VARYING_COURANT, 1.8 / (stiffness + damping));
    }

    /** Returns {@code i k exp(i k shift) sinc(|k| dt / 2)} for each axis. */
    private List<Multiplier> derivatives(double dt, double shift) {
        return IntStream.range(0, domain.shape.length)
                .mapToObj(axis -> Multiplier.polar(
                        domain,
                        i -> domain.wavenumber(i, axis) * Sinc.sinc(domain.wavenumber(i) * dt / 2),
                        i -> Math.PI / 2 + domain.wavenumber(i, axis) * shift))
                .toList();
    }

    private Multiplier power(double exponent) {
        return Multiplier.real(domain, i -> i == 0 ? 0 : Math.pow(domain.wavenumber(i), exponent));
    }

    private static double blackman(double k) {
        return k >= Math.PI ? 0 : 0.42 + 0.5 * Math.cos(k) + 0.08 * Math.cos(2 * k);
    }

    private float[][] perAxis(IntFunction<float[]> field) {
        return IntStream.range(0, domain.shape.length).mapToObj(field).toArray(float[][]::new);
    }

    /** Returns a new way to apply multipliers, for one thread at a time. */
    Spectral spectral(List<Multiplier> multipliers, NDManager workspace) {
        if (multipliers.isEmpty()) {
            return (inputs, outputs) -> {};
        }
        return library == Spectral.Library.LIBTORCH
                ? new TorchSpectral(workspace, domain, multipliers)
                : new JTransformsSpectral(domain, multipliers);
    }

    /** One run of a stepper, from an input frame to an output frame. */
    @FunctionalInterface
    interface Pass {
        void run(Stepper stepper, float[] input, float[] output);
    }

    /** Returns an image-to-data pass and its transpose as a map of batches, whose frames run side by side. */
    LinearMap asMap(Pass toData, Pass toImage) {
        return LinearMap.of(
                x -> run(x, setup.dataShape(), toData), y -> run(y, setup.grid().shape(), toImage));
    }

    private NDArray run(NDArray batch, int[] resultShape, Pass pass) {
        int axes = domain.shape.length;
        return Tensors.mapFrames(batch, resultShape, (input, output) -> {
            try (NDManager workspace = Torch.newManager()) {
                // Threads go to frames first, and to a frame's axes only where it runs alone.
                // On a large grid, what is left goes to each axis's FFTs.
                int free = Parallel.freeThreads();
                int members = free >= axes ? axes : 1;
                SpinningTeam.run(
                        members,
                        domain.points >= LARGE_GRID ? free / members : 1,
                        crew -> pass.run(new Stepper(this, crew, workspace), input, output));
            }
        });
    }
}
