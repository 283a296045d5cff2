package patina.testkit;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import patina.engine.Instrument;
import patina.engine.LinearMap;
import patina.engine.Operators;
import patina.spi.Acquisition;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Inverse;
import patina.spi.Monitor;
import patina.spi.OperatorSet;
import patina.spi.Option;
import patina.spi.Setting;
import patina.spi.Setup;

/** Stands in for the host towards a calibrator, with one measured frame. */
public final class TestCalibration implements CalibratorContext, AutoCloseable {
    private final TestContext base;
    private final FloatArray frame;
    private final Function<Setup, TestContext> contexts;

    /** The function makes a context, with its operators, for any setup. */
    public TestCalibration(
            Setup setup, List<Setting> settings, FloatArray frame, Function<Setup, TestContext> contexts) {
        base = new TestContext(setup, settings);
        this.frame = frame;
        this.contexts = contexts;
    }

    @Override
    public Setup setup() {
        return base.setup();
    }

    @Override
    public <T> T get(Option<T> option) {
        return base.get(option);
    }

    @Override
    public NDManager manager() {
        return base.manager();
    }

    @Override
    public void warn(String message) {
        base.warn(message);
    }

    @Override
    public Acquisition acquisition() {
        return Acquisition.MEASURED;
    }

    @Override
    public FloatArray scannerSample() {
        return frame.copy();
    }

    @Override
    public FloatArray subjectSample() {
        return frame.copy();
    }

    @Override
    public List<Integer> inFile(List<Integer> detectors) {
        return detectors;
    }

    @Override
    public boolean isFixed(CalibratorProvider.Part part) {
        return false;
    }

    @Override
    public boolean wasAskedFor() {
        return true;
    }

    @Override
    public OptionalDouble waterSpeed() {
        return OptionalDouble.empty();
    }

    @Override
    public boolean willFit() {
        return true;
    }

    @Override
    public boolean isModelNamed() {
        return false;
    }

    @Override
    public boolean canModel(Setup setup) {
        return true;
    }

    @Override
    public Monitor monitor() {
        return Monitor.NONE;
    }

    @Override
    public OperatorSet operators(Setup setup) {
        return new Built(contexts.apply(setup));
    }

    @Override
    public void close() {
        base.close();
    }

    private record Built(TestContext context, LinearMap conditioning) implements OperatorSet {
        Built(TestContext context) {
            this(context, Instrument.conditioning(context.setup(), context.manager()));
        }

        @Override
        public NDManager manager() {
            return context.manager();
        }

        @Override
        public ForwardModel forward() {
            return Operators.followedBy(context.forward(), conditioning, context.setup());
        }

        @Override
        public Optional<DelayModel> delayed(double mostDelay, DoubleUnaryOperator filter) {
            return context.forwardProvider().flatMap(provider -> provider.createDelayed(context, mostDelay, filter));
        }

        @Override
        public Inverse inverse() {
            return context.inverse();
        }

        @Override
        public void close() {
            context.close();
        }
    }
}
