package patina.calibration;

import java.util.DoubleSummaryStatistics;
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
import patina.spi.Option;
import patina.spi.Setup;

/** Frees a smooth map inside the outline, along with the speeds of the water, the body and a rim round it. */
@Component(service = CalibratorProvider.class)
public final class SpeedMap extends BuiltIn {
    private static final Option<Double> GAIN = Option.number(
            "gain", 0.04, 0, 1, "By what share a map must lessen the misfit; an even body gives less than 0.03");

    private static final String TASK = "Mapping the speed";

    @Override
    public String name() {
        return "speed-map";
    }

    @Override
    public String description() {
        return "A smooth map of the speed inside the body";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.SOUND_SPEED);
    }

    @Override
    public int order() {
        return 140;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Search.unlessOutlined(setup);
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return Search.roundTheOutline(context, false, SpeedMap::find);
    }

    private static Finding find(CalibratorContext context, Search search) {
        Unknowns unknowns = search.from(context.setup());
        double before = search.misfit(unknowns);
        search.holdWater(unknowns);
        Set<Unknowns.Kind> free =
                search.free(Unknowns.Kind.MEAN, Unknowns.Kind.CONTRAST, Unknowns.Kind.RIM, Unknowns.Kind.MAP);

        context.monitor().progress(TASK, 0, 2);
        search.roughly(unknowns, free, 22, 4);
        context.monitor().progress(TASK, 1, 2);
        search.finely(unknowns, free, 14, 3);
        double after = search.misfit(unknowns);
        context.monitor().progress(TASK, 2, 2);
        Setup found = Search.setup(unknowns);
        DoubleSummaryStatistics body = Search.inside(found);
        String speeds = String.format(
                Locale.ROOT,
                "of %.0f to %.0f m/s, %.0f on average, in water of %.0f",
                body.getMin(),
                body.getMax(),
                body.getAverage(),
                unknowns.waterSpeed());
        return new Evidence(before, after).of(context, found, context.get(GAIN), "a map", speeds);
    }
}
