package patina.calibration;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import patina.engine.Filters;
import patina.engine.FitWindow;
import patina.engine.Pictures;
import patina.engine.Problem;
import patina.engine.Reframing;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Surroundings;

/**
 * Chooses the grid on which a subject is calibrated, from the traces alone, so that nothing that is found depends on the part that the user images.
 * The first sound at each detector comes from the subject's near side, so the smallest circle that explains those times holds it.
 */
final class Survey {
    /** The grid's side over the circle's diameter. */
    private static final double MARGIN = 1.25;

    /** The grid's side is at least this share of the detectors' distance, since a wrong speed moves a small subject by more than its size. */
    private static final double LEAST_SIDE = 0.6;

    private static final int MOST_PIXELS = 256;
    private static final int FEWEST_PIXELS = 48;

    /** This share of the first sounds may come from something else, such as the holder. */
    private static final double STRAY = 0.1;

    /** The subject's centre is sought in so many steps on the way to the nearest detector. */
    private static final int STEPS = 24;

    private Survey() {}

    /** Returns a setup's even medium on the subject's grid, if its detectors face each other across their own centre. */
    static Optional<Surroundings> of(Setup setup, Supplier<FloatArray> traces) {
        return centreOfRing(setup).map(centre -> round(centre, setup, traces.get()));
    }

    /** Returns the centre of detectors that face each other across it, in metres from the image's. */
    static Optional<Position> centreOfRing(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        return centre(places)
                .filter(centre -> FocusMeasure.areOpposed(
                        places.stream().map(place -> place.minus(centre)).toList()));
    }

    /** Returns the centre of the circle that fits some places best, unless they lie on a line. */
    private static Optional<Position> centre(List<Position> places) {
        Position mean = places.stream().reduce(Position.ORIGIN, Position::plus).times(1.0 / places.size());
        double xx = 0;
        double xy = 0;
        double yy = 0;
        Position pull = Position.ORIGIN;
        for (Position place : places) {
            Position own = place.minus(mean);
            xx += own.x() * own.x();
            xy += own.x() * own.y();
            yy += own.y() * own.y();
            pull = pull.plus(own.times(own.dot(own) / 2));
        }
        double determinant = xx * yy - xy * xy;
        return determinant > 1e-6 * (xx + yy) * (xx + yy)
                ? Optional.of(mean.plus(new Position(yy * pull.x() - xy * pull.y(), xx * pull.y() - xy * pull.x(), 0)
                        .times(1 / determinant)))
                : Optional.empty();
    }

    private static Surroundings round(Position middle, Setup setup, FloatArray traces) {
        double radius = setup.sensor().positions(setup.grid()).stream()
                .mapToDouble(middle::distanceTo)
                .min()
                .orElseThrow();
        Setup whole = Reframing.onto(
                setup,
                Surroundings.of(
                        Grid.of(2 * Arrival.REACH * radius / MOST_PIXELS, MOST_PIXELS, MOST_PIXELS),
                        middle,
                        setup.medium()));
        List<Arrival> arrivals = Arrival.of(whole, traces, radius);
        Grid centres = Grid.of(radius / STEPS, 2 * STEPS + 1, 2 * STEPS + 1);
        double[] radii = IntStream.range(0, FloatArray.count(centres.shape()))
                .mapToObj(i -> Pictures.place(centres, i))
                .mapToDouble(centre -> centre.length() < Arrival.REACH * radius
                        ? enclosing(centre, arrivals) + 1e-2 * centre.length()
                        : Double.MAX_VALUE)
                .toArray();
        int best = IntStream.range(0, radii.length).reduce(radii.length / 2, (a, b) -> radii[b] < radii[a] ? b : a);
        double side = centres.pixel()
                * Math.ceil(
                        Math.max(LEAST_SIDE * radius, 2 * MARGIN * Math.min(radius, radii[best])) / centres.pixel());
        double finest =
                setup.medium().soundSpeed() * Math.max(2 * setup.time().dt(), 0.5 / highestFrequency(whole, traces));
        int pixels = (int) Math.max(FEWEST_PIXELS, Math.min(MOST_PIXELS, Math.rint(side / finest)));
        return Surroundings.of(
                Grid.of(side / pixels, pixels, pixels), middle.plus(Pictures.place(centres, best)), setup.medium());
    }

    /** Tells whether an image holds the subject's circle. */
    static boolean liesWithin(Surroundings whole, Grid image) {
        double radius = radius(whole.grid());
        return Math.abs(whole.centre().x()) + radius <= image.size(1) * image.pixel() / 2
                && Math.abs(whole.centre().y()) + radius <= image.size(0) * image.pixel() / 2;
    }

    private static double radius(Grid grid) {
        return Math.max(grid.size(0), grid.size(1)) * grid.pixel() / 2 / MARGIN;
    }

    /** Returns the circle within such a grid that holds the subject. */
    static FloatArray circle(Grid grid) {
        double radius = radius(grid);
        return FloatArray.generate(i -> Pictures.place(grid, i).length() < radius ? 1 : 0, grid.shape());
    }

    /** Returns a grid some times as wide, with as many pixels as its own size allows. */
    static Grid widened(Grid grid, double factor) {
        int pixels = (int) Math.min(MOST_PIXELS, Math.rint(factor * grid.size(0)));
        return Grid.of(factor * grid.size(0) * grid.pixel() / pixels, pixels, pixels);
    }

    /** Returns the radius round a centre that all but the stray first sounds come from. */
    private static double enclosing(Position centre, List<Arrival> arrivals) {
        double[] radii = arrivals.stream()
                .mapToDouble(each -> each.place().distanceTo(centre) - each.distance())
                .sorted()
                .toArray();
        return radii.length == 0 ? 0 : radii[(int) ((1 - STRAY) * radii.length)];
    }

    /** Returns the frequency in Hz above which the traces hold little but noise. */
    private static double highestFrequency(Setup setup, FloatArray traces) {
        try (NDManager manager = Torch.newManager()) {
            Problem plain = Problem.of(setup).conditioned();
            NDArray heard = new FitWindow(setup)
                    .times(manager)
                    .apply(Tensors.of(manager, plain.frame(traces)).expandDims(0));
            NDArray scaled = heard.div(Math.max(1e-30, Tensors.norm(heard)));
            double[] power = Filters.smoothed(Filters.crossSpectrum(setup, scaled, scaled), 5);
            double[] sorted = Arrays.stream(power).sorted().toArray();
            double least = 1.5 * sorted[power.length / 10] + 1e-7 * sorted[power.length - 1];
            return Filters.frequencies(setup)[1]
                    * (double) (1
                            + Arrays.stream(power).filter(each -> each > least).count());
        }
    }
}
