package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import patina.spi.CalibratorContext;
import patina.spi.Feature;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.OperatorSet;
import patina.spi.PassBand;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A setup, and the way from a scan's recorded frames to data of that setup. Smaller and simpler problems derive from the scan's own. It is immutable. */
public final class Problem {
    /** At so many pixels for each sample, resampling is flat over the grid's band. */
    private static final double COURANT = 0.75;

    /** A record must shrink to this part of its length, or it is left alone. */
    private static final double WORTHWHILE = 0.75;

    private static final int FEWEST_SAMPLES = 32;

    private final Setup setup;
    private final Function<NDManager, LinearMap> arrangement;

    private Problem(Setup setup, Function<NDManager, LinearMap> arrangement) {
        this.setup = setup;
        this.arrangement = arrangement;
    }

    /** Returns a scan's own problem. */
    public static Problem of(Setup setup) {
        return new Problem(setup, manager -> LinearMap.identity());
    }

    /** Returns the problem on which a calibrator tries things out: a coarse one, unless the user's model may serve no other. */
    public static Problem forTrials(CalibratorContext context, Setup setup, FloatArray recorded) {
        return context.isModelNamed() ? of(setup).conditioned() : of(setup).coarsened(recorded);
    }

    /** Returns its setup. */
    public Setup setup() {
        return setup;
    }

    /** Returns the map from a batch of recorded frames to its data. */
    public LinearMap arrangement(NDManager manager) {
        return arrangement.apply(manager);
    }

    /** Returns its data for one recorded frame. */
    public FloatArray frame(FloatArray recorded) {
        try (NDManager manager = Torch.newManager()) {
            return Tensors.toArray(arrangement(manager)
                            .apply(Tensors.of(manager, recorded).expandDims(0)))
                    .frame(0);
        }
    }

    /** Returns that data as a batch of one, scaled to norm 1 and then conditioned by operators of its setup. */
    public NDArray data(OperatorSet operators, FloatArray recorded) {
        NDArray own = Tensors.of(operators.manager(), frame(recorded)).expandDims(0);
        return operators.conditioning().apply(own.div(Math.max(1e-30, Tensors.norm(own))));
    }

    /** Returns the problem of another setup, whose data a map makes of this one's. */
    public Problem derived(Setup other, Function<NDManager, LinearMap> map) {
        return new Problem(other, manager -> arrangement(manager).then(map.apply(manager)));
    }

    /** Returns the problem of perfect point detectors: blanking, gains, delays and phase are out of its data. */
    public Problem conditioned() {
        return conditionedAs(setup.without(EnumSet.complementOf(EnumSet.of(Feature.PASS_BAND))));
    }

    /** Returns a scanner's problem cut to the times and frequencies that a fit looks at, or this one if that gains little. */
    public Problem shortened() {
        if (!FitWindow.isScanners(setup) && !FitWindow.isPlane(setup)) {
            return this;
        }
        TimeAxis time = new FitWindow(setup).shortened(COURANT);
        int blanked = setup.blankedSamples() == 0
                ? 0
                : (int) Math.max(
                        0, Math.ceil(setup.time().timeOf(setup.blankedSamples()) / time.dt() + time.timeZero()));
        if (time.samples() > WORTHWHILE * setup.time().samples()
                || time.samples() - blanked < FEWEST_SAMPLES
                || !bandWithin(time).equals(setup.passBand())) {
            return this;
        }
        Setup undone = setup.without(Instrument.UNDONE);
        return conditionedAs(undone)
                .resampled(undone.toBuilder().time(time).blankedSamples(blanked).build());
    }

    /**
     * Returns a small stand-in on which choices can be tried within a second: coarser pixels, fewer detectors and samples. A plane is {@link #cropped}, with voxels of its pitch. Any other volume, or a medium that needs a wave solver, is only {@link #conditioned}.
     *
     * @param recorded a frame, whose spectrum the coarser pixels must still hold
     */
    public Problem coarsened(FloatArray recorded) {
        if (FitWindow.isPlane(setup) && setup.sensor() instanceof PlanarSensor plane) {
            double voxel = setup.grid().pixel();
            return cropped(recorded, Math.max(voxel, Math.min(2 * voxel, Math.min(plane.pitch(0), plane.pitch(1)))));
        }
        if (!Coarsening.isPossible(setup)) {
            return conditioned();
        }
        Grid grid = Coarsening.grid(conditioned().setup, conditioned().frame(recorded));
        return on(grid, Coarsening.detectors(setup, grid));
    }

    /** Returns the part of a planar scan round the strongest sound of a frame, with voxels of some side in metres. In an uneven medium it is the whole. */
    public Problem cropped(FloatArray recorded, double voxel) {
        Problem plain = conditioned();
        return setup.medium().isIdeal() ? Cropping.of(plain, plain.frame(recorded), voxel) : plain;
    }

    /** Returns a 2D problem of perfect points on another grid with the same centre, with some of the detectors and the times that reach them. */
    public Problem on(Grid grid, int[] kept) {
        Problem plain = conditioned();
        List<Position> all = setup.sensor().positions(setup.grid());
        List<Position> places = Arrays.stream(kept).mapToObj(all::get).toList();
        TimeAxis time = Coarsening.times(setup, grid, places);
        Setup.Builder small = Setup.builder(
                        grid,
                        PointSensor.of(places),
                        setup.time(),
                        Pictures.resampled(setup.medium(), setup.grid(), grid))
                .waves(setup.waves())
                .transducer(plain.setup.transducer().orElse(null))
                .passBand(bandWithin(time).orElse(null));
        return plain.derived(small.build(), manager -> SparseMatrix.of(
                                kept.length, all.size(), (d, row) -> row.add(kept[d], 1))
                        .asMap())
                .resampled(small.time(time).build());
    }

    /** Returns at most so many of its live detectors, spread evenly round the image. */
    public int[] spread(int most) {
        return Coarsening.spread(setup, most);
    }

    /** Tells whether {@link #coarsened} is much quicker to solve. */
    public boolean gainsByCoarsening() {
        return Coarsening.saves(setup);
    }

    /** Returns the problem of a setup that differs in its samples' times. */
    public Problem resampled(Setup other) {
        return derived(
                other,
                manager ->
                        Sinc.resample(setup.time(), other.time(), setup.sensor().shape().length));
    }

    /** The pass band is left to the new setup's own conditioning. */
    private Problem conditionedAs(Setup other) {
        return derived(other, manager -> Instrument.conditioning(setup.without(Set.of(Feature.PASS_BAND)), manager));
    }

    Optional<PassBand> bandWithin(TimeAxis time) {
        return setup.passBand()
                .filter(band -> band.low() < 0.5 / time.dt() && band.high() * time.dt() * time.samples() >= 1);
    }
}
