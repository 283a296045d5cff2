package patina.engine;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import patina.spi.Couplant;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Surroundings;
import patina.spi.Waves;

/**
 * How long sound takes from each pixel to each detector, in pixels at the medium's mean speed. It is the straight distance times a factor for the medium
 * at the detector, plus a delay that is read linearly between the nodes of a coarse grid. Rays run straight through a map, and bend at a couplant's membrane.
 */
public final class TravelTimes {
    /** Sound bends too much for straight rays where speeds differ by more than this factor. */
    private static final double MOST_CONTRAST = 1.4;

    /** A wave solver takes about a tenth of a second for so many pixels times steps, and a fit needs hundreds of passes. */
    private static final double MOST_WAVE_WORK = 1e7;

    /** The step along a ray, in pixels. */
    private static final double STEP = 2;

    private final List<Position> places;
    private final int[] spacing;
    private final int[] nodes;
    private final double[] factors;
    private final float[] delays;

    private TravelTimes(Setup setup, int[] spacing) {
        places = setup.sensor().positions(setup.grid()).stream()
                .map(place -> indexOf(setup.grid(), place))
                .toList();
        this.spacing = spacing.clone();
        int[] size = setup.grid().dimensions() == 2
                ? Tensors.batch(1, setup.grid().shape())
                : setup.grid().shape();
        nodes = IntStream.range(0, 3)
                .map(axis -> axis == 0 && setup.grid().dimensions() == 2
                        ? 1
                        : (size[axis] + spacing[axis] - 1) / spacing[axis] + 1)
                .toArray();
        factors = new double[places.size()];
        Arrays.fill(factors, 1);
        delays = FloatArray.zeros(Tensors.batch(places.size(), nodes)).values();
    }

    /** Returns why rays cannot stand for a setup's medium, or nothing if they can. */
    public static Optional<String> objection(Setup setup) {
        Medium medium = setup.medium();
        return Objections.unless(
                        medium.densities().rank() == 0 && medium.alphaCoefficient() == 0,
                        "it needs one density, and no absorption")
                .or(() -> Objections.unless(
                        medium.fastest() <= MOST_CONTRAST * medium.slowest(),
                        "its rays need speeds that differ by at most 40 %"));
    }

    /** Tells whether rays suit a setup best. For a bare map and waves that a wave solver has, that solver does, as long as it is quick. */
    public static boolean arePreferred(Setup setup) {
        Medium medium = setup.medium();
        return objection(setup).isEmpty()
                && (medium.soundSpeeds().rank() == 0
                        || medium.outline().isPresent()
                        || setup.waves() == Waves.SLICE
                        || medium.surroundings().isPresent()
                        || (setup.grid().dimensions() == 2 && waveSolverWork(setup) > MOST_WAVE_WORK));
    }

    /** Returns the pixels of the box round a 2D image and its detectors, times the samples. */
    private static double waveSolverWork(Setup setup) {
        double work = setup.time().samples();
        for (int axis = 0; axis < 2; axis++) {
            int own = axis;
            DoubleSummaryStatistics along = setup.detectorIndices().stream()
                    .mapToDouble(index -> index[own])
                    .summaryStatistics();
            work *= Math.max(setup.grid().size(axis), along.getMax()) - Math.min(0, along.getMin());
        }
        return work;
    }

    /** Returns the times of a setup, with nodes so many pixels apart along depth, rows and columns. In a uniform medium there are none. */
    public static Optional<TravelTimes> of(Setup setup, int... spacing) {
        Medium medium = setup.medium();
        if (medium.slowest() == medium.fastest()) {
            return Optional.empty();
        }
        TravelTimes times = new TravelTimes(setup, spacing);
        if (medium.couplant().isPresent()) {
            times.refract(setup, medium.couplant().get());
        } else if (Reframing.needsSurroundings(setup)) {
            times.integrate(setup, medium.surroundings().orElseThrow());
        } else {
            times.integrate(setup);
        }

        return Optional.of(times);
    }

    /** Returns the straight times of a 2D setup plus some delays, as a {@link DelayModel} takes them. */
    public static TravelTimes delayed(Setup setup, FloatArray delays) {
        TravelTimes times = new TravelTimes(setup, new int[] {1, DelayModel.SPACING, DelayModel.SPACING});
        System.arraycopy(
                FloatArray.of(delays.values(), times.places.size(), times.nodes[1], times.nodes[2])
                        .values(),
                0,
                times.delays,
                0,
                times.delays.length);
        return times;
    }

    /** Returns the fractional index along columns, rows and depth of a place in metres from the image's centre. */
    public static Position indexOf(Grid grid, Position position) {
        double[] index = grid.indexOf(position);
        return index.length == 2 ? new Position(index[1], index[0], 0) : new Position(index[2], index[1], index[0]);
    }

    /** Returns, for each pixel, the mean speed over the speed there. */
    public static FloatArray slowness(Setup setup) {
        Medium medium = setup.medium();
        int[] shape = setup.grid().shape();
        int columns = shape[shape.length - 1];
        int rows = shape[shape.length - 2];
        float[] speeds = medium.soundSpeeds().values();
        return FloatArray.generate(
                i -> medium.soundSpeed()
                        / medium.couplant()
                                .filter(layer -> layer.depthOf(metres(
                                                setup.grid(),
                                                new Position(
                                                        i % columns,
                                                        Math.floorDiv(i, columns) % rows,
                                                        Math.floorDiv(i, columns * rows))))
                                        < 0)
                                .map(Couplant::speed)
                                .orElse((double) speeds[i % speeds.length]),
                shape);
    }

    /** Returns the factor on a detector's straight distances. */
    public double factor(int detector) {
        return factors[detector];
    }

    /** Returns a detector's delay at a node, which is counted along depth, rows and columns. */
    public float delay(int detector, int layer, int row, int column) {
        return delays[((detector * nodes[0] + Math.min(layer, nodes[0] - 1)) * nodes[1] + row) * nodes[2] + column];
    }

    /** Returns the least and the greatest of a detector's delays. */
    public DoubleSummaryStatistics delays(int detector) {
        int each = delays.length / places.size();
        return IntStream.range(detector * each, (detector + 1) * each)
                .mapToDouble(i -> delays[i])
                .summaryStatistics();
    }

    /** Returns the time from a pixel of a 2D image to a detector. */
    public double at(int detector, int row, int column) {
        int i = row / spacing[1];
        int j = column / spacing[2];
        double down = (double) row / spacing[1] - i;
        double right = (double) column / spacing[2] - j;
        double dy = row - places.get(detector).y();
        double dx = column - places.get(detector).x();
        return factors[detector] * Math.sqrt(dy * dy + dx * dx)
                + (1 - down) * ((1 - right) * delay(detector, 0, i, j) + right * delay(detector, 0, i, j + 1))
                + down * ((1 - right) * delay(detector, 0, i + 1, j) + right * delay(detector, 0, i + 1, j + 1));
    }

    private void integrate(Setup setup) {
        float[] slowness = slowness(setup).values();
        StraightRays rays = new StraightRays(setup.grid().shape(), STEP);
        fill(
                place -> rays.value(slowness, place.x(), place.y(), place.z()),
                (place, node) -> rays.integral(slowness, node, place));
    }

    /** A ray takes the image's own speeds until it leaves the image. */
    private void integrate(Setup setup, Surroundings whole) {
        float[] inner = slowness(setup).values();
        float[] speeds = whole.medium().soundSpeeds().values();
        float[] outer = FloatArray.generate(i -> setup.medium().soundSpeed() / speeds[i], speeds.length)
                .values();
        StraightRays near = new StraightRays(setup.grid().shape(), STEP);
        StraightRays far = new StraightRays(whole.grid().shape(), STEP);
        UnaryOperator<Position> inWhole =
                index -> indexOf(whole.grid(), metres(setup.grid(), index).minus(whole.centre()));
        double scale = whole.grid().pixel() / setup.grid().pixel();
        fill(
                place -> far.value(
                        outer, inWhole.apply(place).x(), inWhole.apply(place).y(), 0),
                (place, node) -> near.within(inner, node, place)
                        + scale * far.integral(outer, inWhole.apply(near.exit(node, place)), inWhole.apply(place)));
    }

    private void refract(Setup setup, Couplant layer) {
        Grid grid = setup.grid();
        ToDoubleFunction<Position> slowness =
                place -> layer.depthOf(place) < 0 ? setup.medium().soundSpeed() / layer.speed() : 1;
        fill(
                place -> slowness.applyAsDouble(metres(grid, place)),
                (place, node) -> quickest(layer, slowness, metres(grid, place), metres(grid, node)) / grid.pixel());
    }

    /** By Fermat's principle, sound crosses the membrane where that takes the least time. That lies below some point of the straight way. */
    private static double quickest(Couplant layer, ToDoubleFunction<Position> slowness, Position from, Position to) {
        double first = slowness.applyAsDouble(from);
        double second = slowness.applyAsDouble(to);
        if (first == second) {
            return first * from.minus(to).length();
        }
        UnivariateFunction time = share -> {
            Position crossing = layer.onMembrane(from.plus(to.minus(from).times(share)));
            return first * crossing.minus(from).length()
                    + second * crossing.minus(to).length();
        };
        double straight = layer.depthOf(from) / (layer.depthOf(from) - layer.depthOf(to));
        return new BrentOptimizer(1e-4, 1e-5)
                .optimize(
                        new MaxEval(200),
                        new UnivariateObjectiveFunction(time),
                        GoalType.MINIMIZE,
                        new SearchInterval(0, 1, straight))
                .getValue();
    }

    private void fill(ToDoubleFunction<Position> factorAt, ToDoubleBiFunction<Position, Position> time) {
        int each = delays.length / places.size();
        Parallel.forEach(places.size(), d -> {
            Position place = places.get(d);
            factors[d] = factorAt.applyAsDouble(place);
            for (int i = 0; i < each; i++) {
                Position node = new Position(
                        i % nodes[2] * spacing[2],
                        Math.floorDiv(i, nodes[2]) % nodes[1] * spacing[1],
                        Math.floorDiv(i, nodes[2] * nodes[1]) * spacing[0]);
                delays[d * each + i] = (float) (time.applyAsDouble(place, node)
                        - factors[d] * node.minus(place).length());
            }
        });
    }

    private static Position metres(Grid grid, Position index) {
        return index.minus(indexOf(grid, Position.ORIGIN)).times(grid.pixel());
    }
}
