package patina.calibration;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Option;
import patina.spi.Setup;

/** Finds the outline, a response that is missing, two speeds, the outline at those, and the two speeds once more. */
@Component(service = CalibratorProvider.class)
public final class Body extends BuiltIn {
    private static final Option<Double> GAIN = Option.number(
            "gain", 0.03, 0, 1, "By what share two speeds must lessen the misfit; an even body gives less than 0.03");
    private static final Option<Double> CONTRAST = Option.number(
            "contrast",
            2,
            1,
            1e6,
            "How much better the detectors must agree on a body than by chance; noise has less than 1.5");

    /** By this factor the grid grows if the body reaches its border. */
    private static final double WIDER = 1.3;

    private static final String TASK = "Finding the body";

    @Override
    public String name() {
        return "body";
    }

    @Override
    public String description() {
        return "The body's outline, with one speed inside it and one for the water";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(GAIN, CONTRAST);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.SOUND_SPEED);
    }

    @Override
    public int order() {
        return 130;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Search.objection(setup);
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return WholeSubject.of(context, Body::find);
    }

    private static Finding find(CalibratorContext context) {
        Setup given = context.setup();
        context.monitor().progress(TASK, 0, 3);
        Optional<Setup> outlined = given.medium().outline().isPresent() ? Optional.of(given) : outlined(context);
        if (outlined.isEmpty()) {
            context.monitor().progress(TASK, 3, 3);
            return Finding.nothing("Nothing found of a body: no part of the image stands out from the rest.");
        }
        // A response that lacks the low frequencies leaves a glow in the water and a phase in every pulse, which would
        // mislead all that follows.
        boolean own = given.medium().outline().isEmpty();
        Optional<Finding> response = Optional.of(WholeSubject.with(
                        context,
                        own
                                ? withOutline(
                                        outlined.get(),
                                        Optional.of(Survey.circle(outlined.get().grid())))
                                : given))
                .filter(Search::lacksResponse)
                .map(WaterResponse::find)
                .filter(finding -> finding.setup().isPresent());
        Setup start = response.flatMap(Finding::setup).orElse(outlined.get());
        if (response.isPresent() && own) {
            start = withOutline(start, Skin.of(context, start, 0));
        }
        CalibratorContext next = WholeSubject.with(context, start);
        try (Search search = new Search(next, false)) {
            Finding speeds = speeds(next, search, own);
            return response.map(found -> Finding.of(
                                    speeds.setup().orElse(next.setup()), found.summary() + " " + speeds.summary())
                            .withMisfit(speeds.misfitBefore(), speeds.misfitAfter()))
                    .orElse(speeds);
        }
    }

    /** Returns the setup with an outline, on a wider grid if the survey has missed a faint skin. */
    private static Optional<Setup> outlined(CalibratorContext context) {
        Setup setup = context.setup();
        Optional<FloatArray> first = Skin.of(context, setup, context.get(CONTRAST));
        if (context instanceof WholeSubject
                && first.filter(mask -> Blobs.shareOfBorder(mask) > 0).isPresent()) {
            Setup wider =
                    setup.toBuilder().grid(Survey.widened(setup.grid(), WIDER)).build();
            return Skin.of(context, wider, 0).map(mask -> withOutline(wider, Optional.of(mask)));
        }
        return first.map(mask -> withOutline(setup, first));
    }

    private static Setup withOutline(Setup setup, Optional<FloatArray> outline) {
        return outline.map(mask -> setup.toBuilder()
                        .medium(setup.medium().withOutline(mask))
                        .build())
                .orElse(setup);
    }

    /** Unless the outline is the user's, it follows the speeds, which change the image's scale. */
    private static Finding speeds(CalibratorContext context, Search search, boolean ownOutline) {
        Setup given = context.setup();
        FloatArray first = given.medium().outline().orElseThrow();
        Unknowns one = search.from(
                given.toBuilder().medium(Medium.of(given.medium().soundSpeed())).build());
        search.roughly(one, search.free(Unknowns.Kind.MEAN), 6, 1);
        if (one.phase() != 0) {
            search.finely(one, search.free(Unknowns.Kind.MEAN), 6, 2);
        }
        context.monitor().progress(TASK, 1, 3);
        Unknowns rough = twoSpeeds(search, one, first, false);
        search.roughly(rough, search.free(Unknowns.Kind.MEAN, Unknowns.Kind.CONTRAST), 7, 2);
        Setup nearer = Search.setup(rough);
        FloatArray outline = ownOutline && Evidence.isPhysical(nearer)
                ? Skin.of(context, nearer, 0).orElse(first)
                : first;
        context.monitor().progress(TASK, 2, 3);
        Unknowns two = twoSpeeds(search, one, outline, true);
        double before = search.misfit(one);
        search.roughly(two, search.free(Unknowns.Kind.MEAN, Unknowns.Kind.CONTRAST), 7, 2);
        search.finely(two, search.free(Unknowns.Kind.MEAN, Unknowns.Kind.CONTRAST), 4, 2);
        double after = search.misfit(two);
        context.monitor().progress(TASK, 3, 3);
        Setup found = Search.setup(two);
        String speeds = String.format(
                Locale.ROOT, "%.0f m/s in water of %.0f", Search.inside(found).getAverage(), two.waterSpeed());
        Evidence evidence = new Evidence(before, after);
        Finding own = evidence.of(context, found, context.get(GAIN), "a body", "of " + speeds);
        if (own.setup().isPresent()) {
            return own;
        }
        String why = speeds + " would leave " + evidence.change() + ".";
        return (ownOutline
                        ? Finding.of(
                                withOneSpeed(context, one), "Found a body's outline, but no speed of its own: " + why)
                        : Finding.nothing("Nothing found of the body's own speed: " + why))
                .withMisfit(before, before);
    }

    /** A phase and a speed go together, so where a phase was found, both replace the given ones. */
    private static Setup withOneSpeed(CalibratorContext context, Unknowns one) {
        Setup given = context.setup();
        Setup turned = Search.setup(one).toBuilder()
                .medium(Medium.of(Math.rint(10 * one.waterSpeed()) / 10)
                        .withOutline(given.medium().outline().orElseThrow()))
                .build();
        return one.phase() == 0 || Evidence.hasSlipped(context, turned) ? given : turned;
    }

    /** Returns unknowns for a body that starts at the one speed that was found. */
    private static Unknowns twoSpeeds(Search search, Unknowns one, FloatArray outline, boolean restricted) {
        Setup start = one.base.toBuilder()
                .medium(Medium.of(one.waterSpeed()).withOutline(outline))
                .build();
        if (restricted) {
            search.restrictTo(start);
        }
        Unknowns two = search.from(start);
        search.holdWater(two);
        two.setPhase(one.phase());
        return two;
    }
}
