package patina.calibration;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Problem;
import patina.spi.Acquisition;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Circumstances;
import patina.spi.Finding;
import patina.spi.Option;
import patina.spi.Setup;
import patina.spi.Waves;

/** Checks the kind of waves that was assumed: 2D for a bare array, and 3D for a scanner's file. */
@Component(service = CalibratorProvider.class)
public final class KindOfWaves extends BuiltIn {
    private static final Option<Double> GAIN =
            Option.number("gain", 0.25, 0, 1, "By what share 3D waves must lessen the misfit to replace 2D waves");

    /** A 2D wave is a 3D one integrated along a line, which turns its phase by this much. */
    private static final double PHASE_OF_2D_WAVES = Math.toRadians(-45);

    @Override
    public String name() {
        return "waves";
    }

    @Override
    public String description() {
        return "Tells 2D from 3D waves where no flag does";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.WAVES);
    }

    @Override
    public Occasion occasion(Circumstances run) {
        return Occasion.ALWAYS;
    }

    @Override
    public int order() {
        return 90;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup);
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> {
            if (context.setup().waves() == Waves.GRID) {
                // A small problem is solved in the time that its trial would take.
                return context.willFit() && Problem.of(context.setup()).gainsByCoarsening()
                        ? compared(context)
                        : Finding.nothing("");
            }
            // Where the response is estimated, that gives the same hint.
            boolean open = context.acquisition() == Acquisition.CONVERTED
                    && !context.willFit()
                    && !context.isFixed(Part.RESPONSE);
            OptionalDouble phase = open ? ResponseEstimate.phase(context) : OptionalDouble.empty();
            return Finding.nothing(
                    phase.isPresent() ? hint(context, phase.getAsDouble()).orElse("") : "");
        };
    }

    /** Returns a hint if a scanner's file has the phase of 2D waves. */
    static Optional<String> hint(CalibratorContext context, double phase) {
        return Objections.unless(
                context.acquisition() != Acquisition.CONVERTED
                        || context.setup().waves() != Waves.SLICE
                        || Math.abs(Math.IEEEremainder(phase - PHASE_OF_2D_WAVES, 2 * Math.PI))
                                >= Math.abs(PHASE_OF_2D_WAVES / 2),
                "The traces have the shape of 2D waves, as a simulation on a 2D grid gives. If they are, add --waves 2d.");
    }

    private static Finding compared(CalibratorContext context) {
        Setup slice = context.setup().toBuilder()
                .waves(Waves.SLICE)
                .sliceThickness(OptionalDouble.of(Setup.USUAL_THICKNESS))
                .build();
        double flat = misfit(context, context.setup());
        double spatial = misfit(context, slice);
        return (spatial < (1 - context.get(GAIN)) * flat
                        ? Finding.of(
                                slice,
                                String.format(
                                        Locale.ROOT,
                                        "Taking 3D waves after all: they leave %.0f %% of the data, and 2D waves %.0f %%. --waves sets them.",
                                        100 * spatial,
                                        100 * flat))
                        : Finding.nothing(""))
                .withMisfit(flat, spatial);
    }

    private static double misfit(CalibratorContext context, Setup setup) {
        Problem trial = Problem.forTrials(context, setup, context.scannerSample());
        if (!context.canModel(trial.setup())) {
            return Double.NaN;
        }
        return Evidence.left(context, trial, context.scannerSample());
    }
}
