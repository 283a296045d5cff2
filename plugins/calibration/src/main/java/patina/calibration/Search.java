package patina.calibration;

import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.engine.Problem;
import patina.engine.StraightRays;
import patina.engine.TravelTimes;
import patina.spi.Acquisition;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PassBand;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Transducer;

/** What the calibrators for a body share: a coarse agreement, at whose low band a delay cannot slip by a period, and a fine one. */
final class Search implements AutoCloseable {
    /** So many steps of least squares judge a result. */
    static final int JUDGING_STEPS = 4;

    /** A descent ends once its steps lessen the misfit's power by less than this share. */
    private static final double SETTLED = 1.5e-3;

    private static final int FINE_SIDE = 256;
    private static final int MOST_DETECTORS = 256;

    /** The bands, as shares of what the fine grid holds. */
    private static final PassBand LOW = new PassBand(0.053, 0.37);

    private static final PassBand HIGH = new PassBand(0.093, 0.73);

    /** The image may reach so far beyond the outline, as a share of its side. */
    private static final double ROOM = 0.04;

    final Agreement coarse;
    final Agreement fine;
    private final CalibratorContext context;
    private final double nominal;
    private FloatArray fineRoom;

    Search(CalibratorContext context, boolean allDetectors) {
        this.context = context;
        Setup setup = context.setup();
        nominal = nominal(setup);
        Problem even = Problem.of(setup.toBuilder().medium(Medium.of(nominal)).build());
        double factor =
                Math.max(1, (double) Math.max(setup.grid().size(0), setup.grid().size(1)) / FINE_SIDE);
        double limit = nominal
                / (2
                        * Math.max(
                                factor * setup.grid().pixel(),
                                nominal * setup.time().dt()));
        fine = agreement(
                even,
                factor,
                allDetectors ? Integer.MAX_VALUE : MOST_DETECTORS,
                new PassBand(HIGH.low() * limit, HIGH.high() * limit));
        fineRoom = everywhere();
        try {
            coarse = agreement(
                    even, 2 * factor, MOST_DETECTORS / 2, new PassBand(LOW.low() * limit, LOW.high() * limit));
        } catch (RuntimeException e) {
            fine.close();
            throw e;
        }
    }

    /** Returns a calibrator that searches round the outline of the whole subject, with all detectors or with enough for a map. */
    static Calibrator roundTheOutline(
            CalibratorContext context, boolean allDetectors, BiFunction<CalibratorContext, Search, Finding> find) {
        return WholeSubject.of(context, whole -> {
            try (Search search = new Search(whole, allDetectors)) {
                search.restrictTo(whole.setup());
                return find.apply(whole, search);
            }
        });
    }

    /** Objects to all but a 2D image between detectors that face each other. */
    static Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup)
                .or(() -> TravelTimes.objection(setup))
                .or(() -> Objections.unless(
                        FocusMeasure.isOpposed(setup)
                                || Survey.centreOfRing(setup).isPresent(),
                        "it needs detectors that face each other"));
    }

    static Optional<String> unlessOutlined(Setup setup) {
        return objection(setup)
                .or(() -> Objections.unless(
                        setup.medium().outline().isPresent(),
                        "it needs an outline, from --outline or from the calibrator 'body'"));
    }

    /** Returns the one speed that gives the same time from the image's centre to the detectors, on average. */
    private static double nominal(Setup setup) {
        if (setup.medium().soundSpeeds().rank() == 0) {
            return setup.medium().soundSpeed();
        }
        float[] slowness = TravelTimes.slowness(setup).values();
        StraightRays rays = new StraightRays(setup.grid().shape(), 1);
        Position centre = TravelTimes.indexOf(setup.grid(), Position.ORIGIN);
        return setup.medium().soundSpeed()
                / setup.sensor().positions(setup.grid()).stream()
                        .map(place -> TravelTimes.indexOf(setup.grid(), place))
                        .mapToDouble(place ->
                                rays.integral(slowness, centre, place) / Math.max(1e-9, place.distanceTo(centre)))
                        .average()
                        .orElseThrow();
    }

    private Agreement agreement(Problem even, double factor, int detectors, PassBand band) {
        Grid grid = Geometry.coarser(even.setup().grid(), factor);
        int[] kept = even.spread(detectors);
        return new Agreement(context, even.on(grid, kept), kept, context.subjectSample(), band);
    }

    /** Lets the images of descents lie only round a setup's outline, which keeps clutter in the water from steering them. */
    void restrictTo(Setup setup) {
        setup.medium().outline().ifPresent(mask -> {
            coarse.restrictTo(room(mask, setup.grid(), coarse.setup.grid()));
            fineRoom = room(mask, setup.grid(), fine.setup.grid());
            fine.restrictTo(fineRoom);
        });
    }

    private static FloatArray room(FloatArray mask, Grid from, Grid to) {
        double room = ROOM * Math.max(to.size(0), to.size(1));
        FloatArray away = Pictures.distances(Pictures.where(Pictures.resampled(mask, from, to), value -> value > 0));
        return FloatArray.generate(i -> Math.max(0, Math.min(1, 2 * (1.25 - away.values()[i] / room))), to.shape());
    }

    /** Returns unknowns that start at a setup. */
    Unknowns from(Setup setup) {
        return new Unknowns(setup, coarse, nominal);
    }

    /** Holds the water of some unknowns at the speed that the user gives, if any. */
    void holdWater(Unknowns unknowns) {
        unknowns.holdWater(context.waterSpeed());
    }

    /** Returns some kinds of unknown, and the phase unless the response is known. */
    Set<Unknowns.Kind> free(Unknowns.Kind... kinds) {
        Set<Unknowns.Kind> free = EnumSet.copyOf(List.of(kinds));
        if (lacksResponse(context)) {
            free.add(Unknowns.Kind.PHASE);
        }
        return free;
    }

    /** Tells whether a scan is measured, and neither its file nor the user gives its response. */
    static boolean lacksResponse(CalibratorContext context) {
        return context.acquisition() != Acquisition.SIMULATED && !context.isFixed(CalibratorProvider.Part.RESPONSE);
    }

    /** Descends at the coarse level, with at most so many evaluations of so many steps of least squares. */
    void roughly(Unknowns unknowns, Set<Unknowns.Kind> free, int evaluations, int steps) {
        unknowns.descend(coarse, free, evaluations, steps, SETTLED, 0.7);
    }

    /** The same at the fine level, where the start is near and the minimum narrow. */
    void finely(Unknowns unknowns, Set<Unknowns.Kind> free, int evaluations, int steps) {
        unknowns.descend(fine, free, evaluations, steps, SETTLED, 0.2);
    }

    /** Returns the share of the fine data's norm that some unknowns leave. The image may lie anywhere, since an outline would favour speeds that shrink it. */
    double misfit(Unknowns unknowns) {
        fine.restrictTo(everywhere());
        double share = fine.share(unknowns.delays(fine), unknowns.phase(), JUDGING_STEPS);
        fine.restrictTo(fineRoom);
        return Math.sqrt(share);
    }

    private FloatArray everywhere() {
        return FloatArray.generate(i -> 1, fine.setup.grid().shape());
    }

    /** Returns the base of some unknowns with their speeds and their phase. */
    static Setup setup(Unknowns unknowns) {
        Setup base = unknowns.base;
        Setup.Builder found = base.toBuilder().medium(base.medium().withSoundSpeed(unknowns.speeds()));
        return (unknowns.phase() == 0
                        ? found
                        : found.transducer(base.transducer()
                                .orElse(Transducer.flat(base.time()))
                                .withPhase(unknowns.phase())))
                .build();
    }

    /** Returns the speeds that lie well inside a setup's outline. */
    static DoubleSummaryStatistics inside(Setup setup) {
        FloatArray mask = setup.medium().outline().orElseThrow();
        FloatArray depth = Pictures.distances(Pictures.where(mask, value -> value == 0));
        double least = Math.min(0.015 * mask.size(0), depth.statistics().getMax() / 2);
        return IntStream.range(0, mask.values().length)
                .filter(i -> depth.values()[i] > least)
                .mapToDouble(i -> setup.medium().soundSpeeds().values()[i])
                .summaryStatistics();
    }

    @Override
    public void close() {
        coarse.close();
        fine.close();
    }
}
