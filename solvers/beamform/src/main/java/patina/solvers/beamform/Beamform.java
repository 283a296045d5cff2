package patina.solvers.beamform;

import ai.djl.ndarray.NDArray;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.TravelTimes;
import patina.spi.FloatArray;
import patina.spi.Iterate;
import patina.spi.Option;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** The beamformers of ultrasound probes. They delay and combine the traces, and invert no model. */
@Component(service = SolverProvider.class)
public final class Beamform implements SolverProvider {
    static final Option<Method> METHOD = Option.choice(
            "method", Method.DAS, "Delay-and-sum, signed delay-multiply-and-sum, or short-lag spatial coherence");
    static final Option<Double> F_NUMBER = Option.number(
            "f-number", 0.5, 0, 20, "Depth over the width of the aperture that a pixel uses; 0 takes all elements");
    static final Option<Probe.Apodisation> APODISATION =
            Option.choice("apodisation", Probe.Apodisation.HANN, "Window over that aperture");
    static final Option<Boolean> COHERENCE_FACTOR =
            Option.flag("coherence-factor", false, "Multiply each pixel by the coherent share of its samples' energy");
    static final Option<Double> LAGS =
            Option.number("lags", 0.25, 0.01, 1, "For slsc: the largest lag, as a share of the aperture");
    static final Option<Integer> KERNEL =
            Option.integer("kernel", 9, 1, 99, "For slsc: the samples that are correlated; about one period");

    enum Method {
        DAS,
        SDMAS,
        SLSC
    }

    @Override
    public String name() {
        return "beamform";
    }

    @Override
    public String description() {
        return "Delay-and-sum and the coherence beamformers, for linear and curved probes";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(METHOD, F_NUMBER, APODISATION, COHERENCE_FACTOR, LAGS, KERNEL);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless(
                        setup.grid().dimensions() == 2,
                        "it needs a row of elements over a 2D image; for a volume, direct sums the delayed traces")
                .or(() -> TravelTimes.objection(setup));
    }

    @Override
    public boolean fitsData() {
        return false;
    }

    @Override
    public Optional<String> objectionToUnmixing(List<Setting> settings) {
        return Objections.unless(
                settings.stream()
                        .noneMatch(
                                each -> each.key().equals(METHOD.name()) && METHOD.parse(each.value()) == Method.SLSC),
                "slsc shows how coherent sound is, not how strong");
    }

    @Override
    public Solver create(SolverContext context) {
        Setup setup = context.setup();
        Probe probe = new Probe(setup, context.get(F_NUMBER), context.get(APODISATION));
        Method method = context.get(METHOD);
        boolean weighted = context.get(COHERENCE_FACTOR);
        double lags = context.get(LAGS);
        int kernel = context.get(KERNEL);
        int columns = setup.grid().size(1);
        BiConsumer<float[], float[]> frame = (data, image) -> {
            FloatArray recorded = FloatArray.of(data, setup.dataShape());
            float[] traces = recorded.transpose().values();
            DoubleSummaryStatistics range = recorded.statistics();
            double peak = Math.max(range.getMax(), -range.getMin());
            Parallel.forEach(setup.grid().size(0), row -> {
                Focus focus =
                        new Focus(traces, setup.time().samples(), setup.sensor().detectors());
                for (int column = 0; column < columns; column++) {
                    probe.aim(focus, row, column);
                    double value =
                            switch (method) {
                                case DAS -> focus.mean();
                                case SDMAS -> focus.signedMeanProduct();
                                case SLSC -> peak * focus.coherence(lags, kernel);
                            };
                    image[row * columns + column] = (float) (weighted ? value * focus.coherenceFactor() : value);
                }
            });
        };
        return (data, listener) -> Scope.array(data, () -> {
            NDArray images = Tensors.mapFrames(data, setup.grid().shape(), frame);
            listener.accept(Iterate.of(1, 1, images));
            return images;
        });
    }
}
