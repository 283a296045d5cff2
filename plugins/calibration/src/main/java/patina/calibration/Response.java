package patina.calibration;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Circumstances;
import patina.spi.Finding;
import patina.spi.Option;
import patina.spi.Setup;

/** Offers {@link ResponseEstimate}. */
@Component(service = CalibratorProvider.class)
public final class Response extends BuiltIn {
    private static final Option<Double> BAND_GAIN =
            Option.number("band-gain", 0.15, 0, 1, "By what share a band must lessen the misfit to be kept");
    private static final Option<Double> PHASE_GAIN =
            Option.number("phase-gain", 0.1, 0, 1, "The same for a phase, which has fewer ways to fit by chance");

    @Override
    public String name() {
        return "response";
    }

    @Override
    public String description() {
        return "The detectors' response, as a Gaussian band with a constant phase";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(BAND_GAIN, PHASE_GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.RESPONSE);
    }

    @Override
    public Occasion occasion(Circumstances run) {
        return run.willFit() && isMeasuredSlice(run) ? Occasion.ALWAYS : Occasion.CALIBRATION;
    }

    @Override
    public int order() {
        return 120;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return WholeSubject.of(context, context::scannerSample, Response::find);
    }

    private static Finding find(CalibratorContext context) {
        ResponseEstimate estimate =
                ResponseEstimate.of(context, 1 - context.get(BAND_GAIN), 1 - context.get(PHASE_GAIN));
        Setup setup = context.setup();
        String hint = estimate.response()
                .flatMap(found -> KindOfWaves.hint(context, found.constantPhase()))
                .orElse("");
        return (estimate.response().equals(setup.transducer())
                        ? Finding.nothing(estimate.summary())
                        : Finding.of(
                                setup.toBuilder()
                                        .transducer(estimate.response().orElse(null))
                                        .build(),
                                (hint + " " + estimate.summary()).strip()))
                .withMisfit(estimate.before(), estimate.after());
    }
}
