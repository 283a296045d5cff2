package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.engine.FitWindow;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.Problem;
import patina.engine.QuickFit;
import patina.engine.RegularisedFit;
import patina.engine.Scope;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.engine.Variation;
import patina.engine.Whitening;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Circumstances;
import patina.spi.Finding;
import patina.spi.OperatorSet;
import patina.spi.Setting;
import patina.spi.Setup;

/** Fits three quarters of the detectors under total variation, and takes the weight whose image best predicts the others. */
@Component(service = CalibratorProvider.class)
public final class PredictedWeight extends BuiltIn {
    private static final int LEFT_OUT_EVERY = 4;
    private static final double FIRST_WEIGHT = 0.016;
    private static final double FIRST_WEIGHT_OF_A_PLANE = 0.0005;
    private static final int MOST_DOUBLINGS = 4;

    @Override
    public String name() {
        return "tv-weight";
    }

    @Override
    public String description() {
        return "The weight of tv that best predicts detectors that were left out";
    }

    /** Another solver, or a weight that the user set, would make the search pointless. A calibration that leaves the solver open keeps the weight for later. */
    @Override
    public Occasion occasion(Circumstances run) {
        if (run.isSet("lambda")
                || run.solver().filter(name -> !name.equals("tv")).isPresent()) {
            return Occasion.NEVER;
        }
        if (FitWindow.isPlane(run.setup())) {
            return run.solver().isPresent() ? Occasion.ALWAYS : Occasion.NEVER;
        }
        return run.solver().isPresent() && isMeasuredSlice(run) ? Occasion.ALWAYS : Occasion.CALIBRATION;
    }

    @Override
    public int order() {
        return 400;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless(
                        setup.grid().dimensions() == 2 || FitWindow.isPlane(setup), "it needs a 2D image or a plane")
                .or(() -> Objections.unless(FitWindow.isNeeded(setup), "it is for a scanner's whitened fit"))
                .or(() ->
                        Objections.unless(setup.sensor().detectors() >= 2 * LEFT_OUT_EVERY, "it needs more detectors"));
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        Setup setup = context.setup();
        boolean sparse =
                FitWindow.isPlane(setup) || (!Whitening.isOneSided(setup) && !Whitening.hasPlentyOfViews(setup));
        return () -> context.wasAskedFor() || (sparse && context.willFit()) ? find(context) : Finding.nothing("");
    }

    private static Finding find(CalibratorContext context) {
        Problem whole = Problem.of(context.setup());
        Problem problem = FitWindow.isPlane(whole.setup()) && !context.isModelNamed()
                ? whole.cropped(context.scannerSample(), whole.setup().grid().pixel())
                : whole.shortened();
        Setup setup = problem.setup();
        try (OperatorSet operators = context.operators(setup)) {
            Whitening all = new Whitening(operators.forward(), setup, operators.manager());
            // Rows or columns of a plane's points could be those that were not visited.
            SplittableRandom random = new SplittableRandom(1);
            NDArray kept = Tensors.table(
                    operators.manager(),
                    d -> (FitWindow.isPlane(setup) ? random.nextInt(LEFT_OUT_EVERY) : d % LEFT_OUT_EVERY) == 1 ? 0 : 1,
                    setup.sensor().shape());
            Whitening some = all.filteredBy(Maps.scale(kept));
            NDArray data = problem.data(operators, context.scannerSample());
            NDArray leftOut = kept.neg().add(1);
            NDArray wanted = all.weighting().apply(data).mul(leftOut);
            double first = FitWindow.isPlane(setup) ? FIRST_WEIGHT_OF_A_PLANE : FIRST_WEIGHT;
            SortedMap<Double, Double> tried = new TreeMap<>();
            IntToDoubleFunction error = doublings -> tried.computeIfAbsent(
                    Math.scalb(first, doublings),
                    weight -> Scope.value(() -> {
                        NDArray image = new RegularisedFit(some, new Variation(), Optional.empty(), Optional.of(weight))
                                .reconstruct(data.mul(kept), iterate -> Stop.check());
                        return QuickFit.leftBy(all.model().apply(image).mul(leftOut), wanted);
                    }));
            int way = error.applyAsDouble(1) < error.applyAsDouble(0) ? 1 : -1;
            int best = 0;
            while (Math.abs(best) < MOST_DOUBLINGS && error.applyAsDouble(best + way) < error.applyAsDouble(best)) {
                best += way;
            }
            double weight = Math.scalb(first, best);
            double least = error.applyAsDouble(best);
            return Finding.nothing(String.format(
                            Locale.ROOT,
                            "tv predicts left-out detectors best with lambda=%s, with a prediction error of %.3f.",
                            BigDecimal.valueOf(weight).stripTrailingZeros().toPlainString(),
                            least))
                    .withHints(Stream.of("tv.lambda", "fit.lambda")
                            .map(key -> new Setting(key, Double.toString(weight)))
                            .toList())
                    .withMisfit(error.applyAsDouble(0), least);
        }
    }
}
