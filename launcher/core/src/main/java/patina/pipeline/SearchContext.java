package patina.pipeline;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.options.Field;
import patina.scan.Measurement;
import patina.spi.Acquisition;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.OperatorSet;
import patina.spi.Option;
import patina.spi.Setup;

/** What one calibrator gets. */
record SearchContext(
        Context own,
        Plugins plugins,
        Selection selection,
        Measurement measurement,
        Calibration.Samples samples,
        Predicate<CalibratorProvider.Part> fixed,
        boolean wasAskedFor,
        Monitor monitor)
        implements CalibratorContext {
    @Override
    public Setup setup() {
        return own.setup();
    }

    @Override
    public <T> T get(Option<T> option) {
        return own.get(option);
    }

    @Override
    public NDManager manager() {
        return own.manager();
    }

    @Override
    public void warn(String message) {
        own.warn(message);
    }

    @Override
    public Acquisition acquisition() {
        return measurement.acquisition();
    }

    @Override
    public FloatArray scannerSample() {
        return samples.scanner().get().copy();
    }

    @Override
    public FloatArray subjectSample() {
        return samples.subject().get().copy();
    }

    @Override
    public List<Integer> inFile(List<Integer> detectors) {
        return measurement.inFile(detectors);
    }

    @Override
    public boolean isFixed(CalibratorProvider.Part part) {
        return fixed.test(part);
    }

    @Override
    public boolean isSpeedOpen() {
        return measurement.isSpeedOpen();
    }

    @Override
    public OptionalDouble waterSpeed() {
        return measurement.options().get(Field.WATER_SPEED).stream()
                .mapToDouble(Double::doubleValue)
                .findFirst();
    }

    @Override
    public boolean willFit() {
        return AutoSolver.fitsAnyResponse(plugins, selection);
    }

    @Override
    public boolean isModelNamed() {
        return selection.name(Role.FORWARD).isPresent();
    }

    @Override
    public boolean canModel(Setup setup) {
        return selection
                .name(Role.FORWARD)
                .map(name -> plugins.named(Role.FORWARD, name).objection(setup).isEmpty())
                .orElseGet(() -> plugins.canModel(setup));
    }

    @Override
    public OperatorSet operators(Setup setup) {
        return new Run(plugins, setup, selection.lenient(plugins).with(Role.SOLVER, Selection.AUTO), warning -> {});
    }
}
