package patina.calibration;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import patina.engine.Reframing;
import patina.spi.Acquisition;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.OperatorSet;
import patina.spi.Option;
import patina.spi.Setup;
import patina.spi.Surroundings;

/** A calibrator's context with the setup on a grid that holds the whole subject, in place of the user's image. */
record WholeSubject(CalibratorContext host, Setup setup) implements CalibratorContext {
    /** Returns a calibrator that searches on that grid, and gives its finding for the image. Maps that the user gave keep the search on their own grid. */
    static Calibrator of(CalibratorContext context, Function<CalibratorContext, Finding> search) {
        return of(context, context::subjectSample, search);
    }

    /** The same for the subject of some other traces. */
    static Calibrator of(
            CalibratorContext context, Supplier<FloatArray> traces, Function<CalibratorContext, Finding> search) {
        return of(context, traces, whole -> true, search);
    }

    /** The same, but a search that the user asked for keeps to the image if that holds the subject. It then focuses the very pixels that the user sees. */
    static Calibrator unlessImaged(CalibratorContext context, Function<CalibratorContext, Finding> search) {
        return of(
                context,
                context::subjectSample,
                whole -> !context.wasAskedFor()
                        || !Survey.liesWithin(whole, context.setup().grid()),
                search);
    }

    private static Calibrator of(
            CalibratorContext context,
            Supplier<FloatArray> traces,
            Predicate<Surroundings> needed,
            Function<CalibratorContext, Finding> search) {
        return () -> {
            Setup image = context.setup();
            Optional<Surroundings> whole = image.medium()
                    .surroundings()
                    .filter(known -> known.medium().outline().isPresent())
                    .or(() -> isEven(image) ? Survey.of(image, traces) : Optional.empty())
                    .filter(needed)
                    .filter(found -> context.canModel(Reframing.onto(image, found)));
            if (whole.isEmpty()) {
                return search.apply(context);
            }
            Finding finding = search.apply(new WholeSubject(context, Reframing.onto(image, whole.get())));
            return finding.setup()
                    .map(found ->
                            finding.withSetup(Reframing.back(found, whole.get().centre(), image)))
                    .orElse(finding);
        };
    }

    /** Returns a context with another setup. */
    static CalibratorContext with(CalibratorContext context, Setup other) {
        return new WholeSubject(context, other);
    }

    private static boolean isEven(Setup setup) {
        return setup.grid().dimensions() == 2
                && setup.medium().isIdeal()
                && setup.medium().outline().isEmpty();
    }

    @Override
    public <T> T get(Option<T> option) {
        return host.get(option);
    }

    @Override
    public NDManager manager() {
        return host.manager();
    }

    @Override
    public void warn(String message) {
        host.warn(message);
    }

    @Override
    public Acquisition acquisition() {
        return host.acquisition();
    }

    @Override
    public FloatArray scannerSample() {
        return host.scannerSample();
    }

    @Override
    public FloatArray subjectSample() {
        return host.subjectSample();
    }

    @Override
    public List<Integer> inFile(List<Integer> detectors) {
        return host.inFile(detectors);
    }

    @Override
    public boolean isFixed(CalibratorProvider.Part part) {
        return host.isFixed(part);
    }

    @Override
    public OptionalDouble waterSpeed() {
        return host.waterSpeed();
    }

    @Override
    public boolean wasAskedFor() {
        return host.wasAskedFor();
    }

    @Override
    public boolean willFit() {
        return host.willFit();
    }

    /** A model that the user named has accepted this grid and its points, so it serves a trial's too. */
    @Override
    public boolean isModelNamed() {
        return false;
    }

    @Override
    public boolean canModel(Setup other) {
        return host.canModel(other);
    }

    @Override
    public OperatorSet operators(Setup other) {
        return host.operators(other);
    }

    @Override
    public Monitor monitor() {
        return host.monitor();
    }
}
