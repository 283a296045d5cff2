package patina.calibration;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.InputException;
import patina.spi.Option;

/** Offers {@link Autofocus}. */
@Component(service = CalibratorProvider.class)
public final class OneSpeed extends BuiltIn {
    private static final Option<Integer> SLOWEST = Option.integer(
            "slowest", 1350, 200, 10_000, "Where the search starts, in m/s; cold heavy water has about 1380");
    private static final Option<Integer> FASTEST =
            Option.integer("fastest", 1650, 200, 10_000, "Where it ends; muscle has about 1600");

    private static final Option<Double> GAIN = Option.number(
            "gain",
            0.01,
            0,
            1,
            "By what share the focus must pass that of the given speed, unless the search was asked for");

    @Override
    public String name() {
        return "speed";
    }

    @Override
    public String description() {
        return "The one sound speed at which the image is in focus";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SLOWEST, FASTEST, GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.SOUND_SPEED);
    }

    @Override
    public int order() {
        return 110;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        if (context.get(SLOWEST) >= context.get(FASTEST)) {
            throw new InputException("The slowest speed of the search must be below its fastest.");
        }
        return WholeSubject.unlessImaged(context, whole -> new Autofocus(whole, whole.get(SLOWEST), whole.get(FASTEST))
                .finding(whole.get(GAIN)));
    }
}
