package patina.calibration;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import patina.engine.Pictures;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;

/**
 * What a search changes in a setup, as one vector that gives an {@link Agreement} its delays. A unit of each changes the misfit about alike.
 *
 * <p>The data fixes the mean delay far better than anything else. So that is one unknown, and the water makes up for what the others add to it.
 */
final class Unknowns {
    enum Kind {
        MEAN,
        CONTRAST,
        PHASE,
        RIM,
        MAP
    }

    /** A unit of the mean delay, as a share of the image's side. */
    private static final double DELAY = 0.6 / 256;

    /** The units of the body's and of its rim's slowness. */
    private static final double BODY_SLOWNESS = 0.025;

    private static final double RIM_SLOWNESS = 0.08;
    private static final double RADIANS = 0.7;

    /** The cost of a unit's square, beside the logarithm of the misfit. It decides only where the data does not. */
    private static final double MAP_COST = 0.05;

    final Setup base;
    private final double nominal;
    private final BodyMaps maps;
    private final Map<Agreement, DelayTables> tables = new HashMap<>();
    private final Map<Kind, RealVector> values = new EnumMap<>(Kind.class);

    /** The tables that define the mean delay. */
    private final DelayTables reference;

    private final double meanUnit;
    private OptionalDouble heldWater = OptionalDouble.empty();

    /** Starts at a setup. Its agreements, of which one defines the mean delay, count by a nominal speed in m/s. */
    Unknowns(Setup base, Agreement defining, double nominal) {
        this.base = base;
        this.nominal = nominal;
        maps = new BodyMaps(base, nominal);
        reference = tables(defining);
        Grid grid = base.grid();
        meanUnit = DELAY * grid.pixel() * Math.max(grid.size(0), grid.size(1)) / reference.meanLength();
        for (Kind kind : Kind.values()) {
            values.put(kind, new ArrayRealVector(kind == Kind.MAP ? FloatArray.count(maps.cells.shape()) : 1));
        }
    }

    /** Lessens an agreement's misfit in some kinds of unknown. */
    void descend(Agreement agreement, Set<Kind> free, int evaluations, int steps, double settled, double firstStep) {
        List<Kind> kinds = free.stream()
                .filter(kind -> kind != Kind.MEAN || heldWater.isEmpty())
                .sorted()
                .toList();
        if (kinds.isEmpty()) {
            return;
        }
        Function<RealVector, Descent.Value> cost = at -> {
            set(kinds, at);
            Agreement.Slopes misfit = agreement.slopes(delays(agreement), phase(), kinds.contains(Kind.PHASE), steps);
            return new Descent.Value(
                    Math.log(misfit.share()) + MAP_COST * Math.pow(get(Kind.MAP).getNorm(), 2),
                    kinds.stream()
                            .map(kind -> slopes(kind, tables(agreement), misfit))
                            .reduce(RealVector::append)
                            .orElseThrow());
        };
        RealVector start =
                kinds.stream().map(this::get).reduce(RealVector::append).orElseThrow();
        set(kinds, Descent.minimise(cost, start, evaluations, settled, firstStep));
    }

    FloatArray delays(Agreement agreement) {
        DelayTables own = tables(agreement);
        FloatArray delays = hasMap() ? own.ofCells(map()) : FloatArray.zeros(own.lengths.shape());
        add(outside() - 1, () -> own.lengths, delays);
        add(contrast(), () -> own.of(maps.inside), delays);
        add(rim(), () -> own.of(maps.rim), delays);
        add(1, () -> own.of(maps.excess), delays);
        return delays;
    }

    private static void add(double factor, Supplier<FloatArray> table, FloatArray sum) {
        float[] terms = factor == 0 ? new float[0] : table.get().values();
        for (int i = 0; i < terms.length; i++) {
            sum.values()[i] += (float) (factor * terms[i]);
        }
    }

    /** Returns the phase in radians that the response has beyond the base's. */
    double phase() {
        return RADIANS * get(Kind.PHASE).getEntry(0);
    }

    void setPhase(double radians) {
        get(Kind.PHASE).setEntry(0, radians / RADIANS);
    }

    /** Holds the water at a speed in m/s, if there is one. */
    void holdWater(OptionalDouble speed) {
        heldWater = speed;
    }

    double waterSpeed() {
        return nominal / outside();
    }

    /** Returns the speeds on the base's grid, to a tenth of a m/s. */
    FloatArray speeds() {
        float[] map = Pictures.resampled(map(), maps.cells, maps.grid).values();
        double outside = outside();
        double contrast = contrast();
        double rim = rim();
        IntToDoubleFunction slowness = i -> outside
                + maps.excess.values()[i]
                + rim * maps.rim.values()[i]
                + (contrast + map[i]) * maps.inside.values()[i];
        return FloatArray.generate(
                i -> Math.rint(10 * nominal / Math.max(0.1, slowness.applyAsDouble(i))) / 10, maps.grid.shape());
    }

    /** Returns the water's slowness over the nominal one. */
    private double outside() {
        if (heldWater.isPresent()) {
            return nominal / heldWater.getAsDouble();
        }
        return maps.water
                + meanUnit * get(Kind.MEAN).getEntry(0)
                - contrast() * reference.share(maps.inside)
                - (rim() == 0 ? 0 : rim() * reference.share(maps.rim))
                - (hasMap() ? Pictures.dot(map(), reference.sharesOfCells()) : 0);
    }

    /** Returns what the body's slowness has beyond that and the base's own excess. Where the water is held, the mean delay starts as the base has it. */
    private double contrast() {
        double start = heldWater.isPresent() && !maps.inside.isZero()
                ? (maps.water - outside()) / reference.share(maps.inside)
                : 0;
        return start + BODY_SLOWNESS * get(Kind.CONTRAST).getEntry(0);
    }

    /** What lies between the skin and the water has a speed between theirs. */
    private double rim() {
        double body = contrast() + maps.meanExcess;
        return Math.max(Math.min(0, body), Math.min(Math.max(0, body), freeRim()));
    }

    private double freeRim() {
        return RIM_SLOWNESS * get(Kind.RIM).getEntry(0);
    }

    private boolean hasMap() {
        return get(Kind.MAP).getNorm() > 0;
    }

    private FloatArray map() {
        return BodyMaps.smoothed(FloatArray.generate(get(Kind.MAP)::getEntry, maps.cells.shape()));
    }

    private RealVector slopes(Kind kind, DelayTables own, Agreement.Slopes misfit) {
        double inWater = heldWater.isPresent() ? 0 : Pictures.dot(misfit.delays(), own.lengths);
        ToDoubleFunction<FloatArray> along =
                shape -> Pictures.dot(misfit.delays(), own.of(shape)) - inWater * reference.share(shape);
        return switch (kind) {
            case MEAN -> new ArrayRealVector(1, meanUnit * inWater);
            case CONTRAST -> new ArrayRealVector(1, BODY_SLOWNESS * along.applyAsDouble(maps.inside));
            case RIM -> new ArrayRealVector(1, rim() == freeRim() ? RIM_SLOWNESS * along.applyAsDouble(maps.rim) : 0);
            case PHASE -> new ArrayRealVector(1, RADIANS * misfit.phase());
            case MAP -> {
                FloatArray sums = own.toCells(misfit.delays());
                add(-inWater, reference::sharesOfCells, sums);
                float[] smooth = BodyMaps.smoothed(sums).values();
                yield new ArrayRealVector(
                                IntStream.range(0, smooth.length)
                                        .mapToDouble(i -> smooth[i])
                                        .toArray(),
                                false)
                        .combine(1, 2 * MAP_COST, get(kind));
            }
        };
    }

    private DelayTables tables(Agreement agreement) {
        return tables.computeIfAbsent(agreement, own -> new DelayTables(maps, own.setup));
    }

    private RealVector get(Kind kind) {
        return Objects.requireNonNull(values.get(kind));
    }

    private void set(List<Kind> kinds, RealVector all) {
        int first = 0;
        for (Kind kind : kinds) {
            values.put(kind, all.getSubVector(first, get(kind).getDimension()));
            first += get(kind).getDimension();
        }
    }
}
