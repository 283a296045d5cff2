package patina.calibration;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.engine.Pictures;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.Option;
import patina.spi.Setup;

/** Finds one speed, the outline at that speed, two speeds, the outline again, and the two speeds once more. */
@Component(service = CalibratorProvider.class)
public final class Body implements CalibratorProvider {
    private static final Option<Double> GAIN = Option.number(
            "gain", 0.03, 0, 1, "By what share two speeds must lessen the misfit; an even body gives less than 0.03");
    private static final Option<Double> CONTRAST = Option.number(
            "contrast", 2, 1, 1e6, "How many times the power round it a body must have; noise has less than 1.5");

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
        return () -> {
            try (Search search = new Search(context, false)) {
                return find(context, search);
            }
        };
    }

    private static Finding find(CalibratorContext context, Search search) {
        Setup given = context.setup();
        context.monitor().progress(TASK, 0, 3);
        Unknowns one = search.from(
                given.toBuilder().medium(Medium.of(given.medium().soundSpeed())).build(), false);
        search.roughly(one, search.free(Unknowns.Kind.MEAN), 6, 1);

        if (one.phase() != 0) {
            search.finely(one, search.free(Unknowns.Kind.MEAN), 6, 2);
        }
        Optional<FloatArray> first = given.medium().outline().or(() -> outline(context, search, one));
        if (first.isEmpty()) {
            context.monitor().progress(TASK, 3, 3);
            return Finding.nothing("Nothing found of a body: no part of the image stands out from the rest.");
        }
        context.monitor().progress(TASK, 1, 3);
        Unknowns rough = twoSpeeds(search, one, first.get(), false);
        search.roughly(rough, search.free(Unknowns.Kind.MEAN, Unknowns.Kind.CONTRAST), 7, 2);
        FloatArray outline = given.medium()
                .outline()
                .or(() -> outline(context, search, rough))
                .orElse(first.get());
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
        String left = Search.change(before, after) + ".";
        if (after < (1 - context.get(GAIN)) * before && Search.isPhysical(found)) {
            return Finding.of(found, "Found a body of " + speeds + ", which leaves " + left)
                    .withMisfit(before, after);
        }
        String why = speeds + " would leave " + left;
        return (given.medium().outline().isPresent()
                        ? Finding.nothing("Nothing found of the body's own speed: " + why)
                        : Finding.of(
                                withOneSpeed(given, one, outline),
                                "Found a body's outline, but no speed of its own: " + why))
                .withMisfit(before, before);
    }

    /** A phase and a speed go together, so where a phase was found, both replace the given ones. */
    private static Setup withOneSpeed(Setup given, Unknowns one, FloatArray outline) {
        Setup plain = one.phase() == 0
                ? given
                : Search.setup(one).toBuilder()
                        .medium(Medium.of(Math.rint(10 * one.waterSpeed()) / 10))
                        .build();
        return plain.toBuilder().medium(plain.medium().withOutline(outline)).build();
    }

    /** Returns unknowns for a body that starts at the one speed that was found. */
    private static Unknowns twoSpeeds(Search search, Unknowns one, FloatArray outline, boolean restricted) {
        Setup start = one.base.toBuilder()
                .medium(Medium.of(one.waterSpeed()).withOutline(outline))
                .build();
        if (restricted) {
            search.restrictTo(start);
        }
        Unknowns two = search.from(start, true);
        two.setPhase(one.phase());
        return two;
    }

    /** Fine detail alone would miss a smooth body round a sharp core, so the low band counts too. */
    private static Optional<FloatArray> outline(CalibratorContext context, Search search, Unknowns unknowns) {
        Grid grid = search.fine.setup.grid();
        FloatArray detail = search.fine.envelope(unknowns.delays(search.fine));
        FloatArray broad = Pictures.resampled(
                search.coarse.envelope(unknowns.delays(search.coarse)), search.coarse.setup.grid(), grid);
        FloatArray mask = Outline.of(List.of(detail, broad));
        return Optional.of(mask)
                .filter(found -> Outline.contrast(broad, found) > context.get(CONTRAST))
                .map(found -> Pictures.where(
                        Pictures.resampled(found, grid, context.setup().grid()), value -> value > 0.5));
    }
}
