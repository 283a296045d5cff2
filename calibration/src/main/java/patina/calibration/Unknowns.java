package patina.calibration;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import patina.engine.Parallel;
import patina.engine.Pictures;
import patina.engine.SparseMatrix;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;

/**
 * What a search changes in a setup, as one vector that gives an {@link Agreement} its delays. A unit of each moves arrivals by about a 256th of the image.
 *
 * <p>The mean slowness and the body's contrast are kept apart: the contrast changes at a fixed mean delay, which the data fixes far better than either.
 */
final class Unknowns {
    enum Kind {
        MEAN,
        CONTRAST,
        PHASE,
        MAP
    }

    /** A unit of contrast is a unit of delay over so many 256ths of the image. */
    private static final double CHORD = 40;

    private static final double RADIANS = 0.7;

    /** A unit of the map is blurred over these shares of the image's side, with these weights. */
    private static final double[] BLURS = {0.028, 0.078};

    private static final double[] BLUR_WEIGHTS = {0.18, 0.45};

    /** The cost of a unit's square, beside the logarithm of the misfit. It decides only where the data does not. */
    private static final double MAP_COST = 0.05;

    final Setup base;
    private final double nominal;
    private final double unit;
    private final OptionalDouble heldWater;
    private final Grid cells;
    private final FloatArray inside;
    private final FloatArray insideCells;

    /** The base's slowness beyond that of its water, relative to the nominal one. */
    private final FloatArray excess;

    private final double water;
    private final Map<Agreement, Tables> tables = new HashMap<>();
    private final Map<Kind, RealVector> values = new EnumMap<>(Kind.class);
    private double meanLength = Double.NaN;
    private double meanChord;

    /** What turns the unknowns into one agreement's delays. */
    private final class Tables {
        final Geometry geometry;
        final FloatArray lengths;
        final FloatArray chords;
        final FloatArray fixed;
        private List<SparseMatrix> rays = List.of();

        Tables(Agreement agreement) {
            geometry = new Geometry(agreement.setup);
            lengths = geometry.lengths();
            chords = inside.isZero() ? FloatArray.zeros(lengths.shape()) : geometry.integrals(inside, base.grid());
            fixed = excess.isZero() ? FloatArray.zeros(lengths.shape()) : geometry.integrals(excess, base.grid());
        }

        List<SparseMatrix> rays() {
            if (rays.isEmpty()) {
                rays = geometry.matrices(cells, insideCells);
            }
            return rays;
        }
    }

    /** Starts at a setup. Its agreements count by a nominal speed in m/s. */
    Unknowns(Setup base, double nominal, OptionalDouble heldWater) {
        this.base = base;
        this.nominal = nominal;
        this.heldWater = heldWater;
        Grid grid = base.grid();
        unit = grid.pixel() * Math.max(grid.size(0), grid.size(1)) / 256;
        cells = Geometry.cells(grid);
        inside = soft(base);
        insideCells = framed(Pictures.resampled(inside, grid, cells));
        float[] speeds = base.medium().soundSpeeds().values();
        water = nominal / speeds[0];
        excess = FloatArray.generate(i -> nominal / speeds[i % speeds.length] - water, grid.shape());

        for (Kind kind : Kind.values()) {
            values.put(kind, new ArrayRealVector(kind == Kind.MAP ? FloatArray.count(cells.shape()) : 1));
        }
    }

    /** Returns the outline with a soft edge. The image's own edge is water, since its values go on to the detectors. */
    private static FloatArray soft(Setup setup) {
        return setup.medium()
                .outline()
                .map(mask -> framed(Pictures.blurred(mask, Math.max(mask.size(0), mask.size(1)) / 170.0)))
                .orElse(FloatArray.zeros(setup.grid().shape()));
    }

    private static FloatArray framed(FloatArray map) {
        int columns = map.size(1);
        return FloatArray.generate(
                i -> i < columns
                                || i >= map.values().length - columns
                                || i % columns == 0
                                || i % columns == columns - 1
                                || map.values()[i] < 1e-3
                        ? 0
                        : map.values()[i],
                map.shape());
    }

    /** Lessens an agreement's misfit in some kinds of unknown. */
    void descend(Agreement agreement, Set<Kind> free, int evaluations, int steps, double settled, double firstStep) {
        Tables own = tables(agreement);
        List<Kind> kinds = free.stream()
                .filter(kind -> kind != Kind.MEAN || heldWater.isEmpty())
                .sorted()
                .toList();
        if (kinds.isEmpty()) {
            return;
        }
        RealVector start =
                kinds.stream().map(this::get).reduce(RealVector::append).orElseThrow();
        set(
                kinds,
                Descent.minimise(
                        at -> {
                            set(kinds, at);
                            Agreement.Misfit misfit = misfit(agreement, steps);
                            double cost = Math.log(misfit.share())
                                    + MAP_COST * Math.pow(get(Kind.MAP).getNorm(), 2);
                            return new Descent.Value(
                                    cost,
                                    kinds.stream()
                                            .map(kind -> slopes(kind, agreement, own, misfit))
                                            .reduce(RealVector::append)
                                            .orElseThrow());
                        },
                        start,
                        evaluations,
                        settled,
                        firstStep));
    }

    Agreement.Misfit misfit(Agreement agreement, int steps) {
        double[] gains = new double[agreement.detectors.length];
        Arrays.fill(gains, 1);
        return agreement.misfit(delays(agreement), phase(), gains, steps);
    }

    FloatArray delays(Agreement agreement) {
        Tables own = tables(agreement);
        FloatArray delays = FloatArray.zeros(own.lengths.shape());
        int each = delays.values().length / agreement.detectors.length;
        if (get(Kind.MAP).getNorm() > 0) {
            float[] map = smoothed(FloatArray.generate(get(Kind.MAP)::getEntry, cells.shape()))
                    .values();
            List<SparseMatrix> rays = own.rays();
            Parallel.forEach(rays.size(), d -> rays.get(d).multiply(map, delays.values(), d * each));
        }
        double outside = outside() - 1;
        double contrast = contrast();
        for (int i = 0; i < delays.values().length; i++) {
            delays.values()[i] += (float) (outside * own.lengths.values()[i]
                    + contrast * own.chords.values()[i]
                    + own.fixed.values()[i]);
        }
        return delays;
    }

    /** Returns the phase in radians that the response has beyond the base's. */
    double phase() {
        return RADIANS * get(Kind.PHASE).getEntry(0);
    }

    void setPhase(double radians) {
        get(Kind.PHASE).setEntry(0, radians / RADIANS);
    }

    double waterSpeed() {
        return nominal / outside();
    }

    /** Returns the speeds on the base's grid, to a tenth of a m/s. */
    FloatArray speeds() {
        FloatArray map = Pictures.resampled(
                smoothed(FloatArray.generate(get(Kind.MAP)::getEntry, cells.shape())), cells, base.grid());
        double outside = outside();
        double contrast = contrast();
        return FloatArray.generate(
                i -> Math.rint(10
                                * nominal
                                / Math.max(
                                        0.1,
                                        outside
                                                + excess.values()[i]
                                                + (contrast + map.values()[i]) * inside.values()[i]))
                        / 10,
                map.shape());
    }

    /** Returns the water's slowness over the nominal one. */
    private double outside() {
        return heldWater.isPresent()
                ? nominal / heldWater.getAsDouble()
                : water + (get(Kind.MEAN).getEntry(0) * unit - contrast() * meanChord) / meanLength;
    }

    /** Returns what the body's slowness has beyond that and the base's own excess. Where the water is held, the mean delay starts as the base has it. */
    private double contrast() {
        double start = heldWater.isPresent() && meanChord > 0 ? (water - outside()) * meanLength / meanChord : 0;
        return start + get(Kind.CONTRAST).getEntry(0) / CHORD;
    }

    private RealVector slopes(Kind kind, Agreement agreement, Tables own, Agreement.Misfit misfit) {
        float[] slopes = misfit.slopes().values();
        int each = slopes.length / agreement.detectors.length;
        ToDoubleFunction<FloatArray> along = table -> IntStream.range(0, slopes.length)
                .mapToDouble(i -> (double) slopes[i] * table.values()[i])
                .sum();
        return switch (kind) {
            case MEAN -> new ArrayRealVector(1, along.applyAsDouble(own.lengths) * unit / meanLength);
            case CONTRAST ->
                new ArrayRealVector(
                        1,
                        (along.applyAsDouble(own.chords)
                                        - (heldWater.isPresent()
                                                ? 0
                                                : along.applyAsDouble(own.lengths) * meanChord / meanLength))
                                / CHORD);
            case PHASE -> new ArrayRealVector(1, RADIANS * misfit.phaseSlope());

            case MAP -> {
                FloatArray sums = FloatArray.zeros(cells.shape());
                List<SparseMatrix> rays = own.rays();
                IntStream.range(0, rays.size())
                        .forEach(d -> rays.get(d).addTransposed(slopes, d * each, sums.values()));
                float[] smooth = smoothed(sums).values();
                yield new ArrayRealVector(
                                IntStream.range(0, smooth.length)
                                        .mapToDouble(i -> smooth[i])
                                        .toArray(),
                                false)
                        .combine(1, 2 * MAP_COST, get(kind));
            }
        };
    }

    private static FloatArray smoothed(FloatArray map) {
        List<FloatArray> blurred = Arrays.stream(BLURS)
                .mapToObj(share -> Pictures.blurred(map, share * Geometry.CELLS))
                .toList();
        return FloatArray.generate(
                i -> BLUR_WEIGHTS[0] * blurred.get(0).values()[i]
                        + BLUR_WEIGHTS[1] * blurred.get(1).values()[i],
                map.shape());
    }

    private Tables tables(Agreement agreement) {
        Tables own = tables.computeIfAbsent(agreement, Tables::new);
        if (Double.isNaN(meanLength)) {
            meanLength =
                    own.geometry.central(own.lengths) * agreement.setup.grid().pixel();
            meanChord =
                    own.geometry.central(own.chords) * agreement.setup.grid().pixel();
        }
        return own;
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
