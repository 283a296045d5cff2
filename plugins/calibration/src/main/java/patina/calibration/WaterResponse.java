package patina.calibration;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Problem;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Finding;
import patina.spi.ImpulseResponse;
import patina.spi.Medium;
import patina.spi.OperatorSet;
import patina.spi.Option;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;

/** Outside the body the image is zero, and only the right response lets it be. So this alternates a fit that is held to the outline with least
 * squares for a smooth complex gain. */
@Component(service = CalibratorProvider.class)
public final class WaterResponse extends BuiltIn {
    private static final double USUAL_GAIN = 0.12;
    private static final Option<Double> GAIN = Option.number(
            "gain",
            USUAL_GAIN,
            0,
            1,
            "By what share a response must lessen the misfit; a known one gives less than 0.1");

    private static final String TASK = "Listening to the water";
    private static final int ROUNDS = 6;

    @Override
    public String name() {
        return "water-response";
    }

    @Override
    public String description() {
        return "The response's gain and phase at each frequency, from the empty water";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(GAIN);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.RESPONSE);
    }

    @Override
    public int order() {
        return 210;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Search.unlessOutlined(setup);
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return WholeSubject.of(context, whole -> find(whole, whole.get(GAIN)));
    }

    /** Seeks the response with the usual demand on it. */
    static Finding find(CalibratorContext context) {
        return find(context, USUAL_GAIN);
    }

    private static Finding find(CalibratorContext context, double gain) {
        Setup setup = context.setup();
        Problem trial = Problem.forTrials(context, setup, context.subjectSample());
        try (OperatorSet operators = context.operators(trial.setup())) {
            GainFit fit = new GainFit(operators, trial.setup(), trial.data(operators, context.subjectSample()));
            double before = fit.misfit();
            for (int round = 0; round < ROUNDS; round++) {
                context.monitor().progress(TASK, round, ROUNDS);
                fit.improve();
            }
            double after = fit.misfit();
            context.monitor().progress(TASK, ROUNDS, ROUNDS);
            return new Evidence(before, after)
                    .of(
                            context,
                            setup.toBuilder().transducer(response(setup, fit)).build(),
                            gain,
                            "a response",
                            "in the water");
        }
    }

    /** Returns the setup's response times the fit's gain, as an impulse response that is as long as the record. */
    private static Transducer response(Setup setup, GainFit fit) {
        TimeAxis time = setup.time();
        Transducer known = setup.transducer().orElse(Transducer.flat(time));
        int middle = time.samples() / 2;
        Setup one = Setup.builder(
                        setup.grid(),
                        PointSensor.of(List.of(Position.ORIGIN)),
                        time,
                        Medium.of(setup.medium().soundSpeed()))
                .build();
        try (NDManager manager = Torch.newManager()) {
            LinearMap filter = Filters.complex(
                    manager,
                    one,
                    f -> known.gain(f) * fit.gain(f).abs(),
                    f -> known.phase(f) + fit.gain(f).getArgument());
            NDArray pulse = Tensors.table(manager, n -> n == middle ? 1 : 0, 1, time.samples(), 1);
            return Transducer.measured(
                    ImpulseResponse.of(Tensors.toArray(filter.apply(pulse)).values(), time.dt(), middle));
        }
    }
}
