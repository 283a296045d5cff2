package patina.pipeline;

import com.google.common.base.Suppliers;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.host.Contexts;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.Measurement;
import patina.scan.Settled;
import patina.scan.SetupPart;
import patina.spi.Acquisition;
import patina.spi.Circumstances;
import patina.spi.Duty;
import patina.spi.Finding;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.PostprocessorProvider;
import patina.spi.Provider;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Setup;

/** Makes every choice for one position of a scan: its stages, its setup and its solver. It goes by what providers declare, and names none. */
final class Planner implements AutoCloseable {
    final Contexts contexts;
    final Preprocessing preprocessing;

    private final Plugins plugins;
    private final Measurement measurement;
    private final Calibration calibration;
    private final Selection selection;
    private final Monitor monitor;
    private final Circumstances circumstances = new Known();
    private final boolean replaysSolver;
    private final Supplier<Plan> calibrated = Suppliers.memoize(this::calibrate);

    /** A whole plan, with its solver ready to run and the index of the pulse on which that was judged. */
    record Ready(Plan plan, Imager imager, int sample) {}

    Planner(Plugins plugins, Measurement measurement, Calibration calibration, Selection chosen, Monitor monitor) {
        this.plugins = plugins;
        this.measurement = measurement;
        this.calibration = calibration;
        this.monitor = monitor;
        replaysSolver = calibration
                .replay()
                .filter(replay -> replay.keepsSolver(chosen))
                .isPresent();
        selection = calibration
                .replay()
                .map(replay -> replay.beneath(chosen, plugins))
                .orElse(chosen);
        contexts = new Contexts(plugins, selection);
        preprocessing = new Preprocessing(
                measurement,
                stored -> preprocessed(stored, List.of()),
                stored -> preprocessed(stored, selection.all(Role.PREPROCESSOR)));
    }

    private Series preprocessed(Series stored, List<String> named) {
        Stream<Duty> duties = Stream.concat(
                Stream.of(Duty.OFFSETS)
                        .filter(duty -> measurement.options().get(Field.OFFSET).orElse(false)),
                Stream.of(Duty.ENERGIES).filter(duty -> measurement.metadata().hasEnergies()));
        return Staged.through(
                stored,
                Role.PREPROCESSOR,
                stages(Role.PREPROCESSOR, duties, named),
                contexts,
                measurement.setup(),
                monitor);
    }

    List<PostprocessorProvider> postprocessors() {
        return stages(
                Role.POSTPROCESSOR,
                Stream.of(Duty.ENVELOPE)
                        .filter(duty ->
                                measurement.options().get(Field.ENVELOPE).orElse(false)),
                selection.all(Role.POSTPROCESSOR));
    }

    private <P extends Provider<?, ?>> List<P> stages(Role<P> role, Stream<Duty> duties, List<String> named) {
        return Stream.concat(
                        duties.map(duty -> plugins.all(role).stream()
                                .filter(provider -> provider.duties().contains(duty))
                                .max(Comparator.comparingInt(provider -> provider.rank()))
                                .orElseThrow(() -> new InputException(
                                        "No installed %s deals with the %s. Add the bundle with the stages to the plug-in folder.",
                                        role.label(), duty.name().toLowerCase(Locale.ROOT)))),
                        named.stream().map(name -> plugins.named(role, name)))
                .distinct()
                .toList();
    }

    Finding focus() {
        return calibration.focus(new Calibration.Means(plugins, selection, contexts, preprocessing.samples()));
    }

    /** Returns the plan as far as calibration takes it. It names a solver only if the user did. */
    Plan calibrated() {
        return calibrated.get();
    }

    private Plan calibrate() {
        Calibration.Result result = calibration.run(
                new Calibration.Means(plugins, selection, contexts, preprocessing.samples()), circumstances);
        Set<SetupPart> kept = SetupPart.inTablesOf(measurement.given());
        calibration.replay().ifPresent(replay -> kept.addAll(replay.kept()));
        result.findings().forEach(found -> kept.addAll(found.parts()));
        List<Setting> names = Role.ALL.stream()
                .filter(role -> !role.equals(Role.CALIBRATOR))
                .flatMap(role ->
                        selection
                                .name(role)
                                .filter(name -> !name.isEmpty())
                                .map(name -> new Setting(role.key(), name))
                                .stream())
                .toList();
        return new Plan(
                reading(result.setup(), kept),
                measurement.digest(),
                measurement.position(),
                result.setup(),
                kept,
                result.findings(),
                new Selection(
                                names,
                                selection.settings(),
                                selection.hints(),
                                selection.weights(),
                                selection.device(),
                                selection.seed())
                        .withoutHints(),
                List.of(),
                selection.weights().map(Plan::digest).orElse(""),
                List.of());
    }

    /** Returns the user's options without searches, tables and the choice of frames. */
    private ScanOptions reading(Setup setup, Set<SetupPart> kept) {
        ScanOptions options = Settled.withGrid(measurement.given(), measurement.setup())
                .without(Field.FRAMES)
                .without(Field.WAVELENGTHS);
        for (Field<?> field : Field.ALL) {
            if (options.isAuto(field)
                    || options.array(field).isPresent()
                    || (field != Field.SENSOR && options.file(field).isPresent())) {
                options = options.without(field);
            }
        }
        // These only keep the file's reader from saying what it would assume.
        options = kept.contains(SetupPart.SOUND_SPEED)
                ? options.with(Field.SOUND_SPEED, Math.rint(setup.medium().soundSpeed()))
                : options;
        return kept.contains(SetupPart.WAVES)
                ? options.with(Field.WAVES, setup.waves()).withDefault(Field.ACQUISITION, measurement.acquisition())
                : options;
    }

    /** Chooses the solver and builds it. The caller closes the imager. */
    Ready choose(Solving solving) {
        Series traces = preprocessing.traces();
        Plan plan = calibrated();
        describe(plan.setup());
        List<PostprocessorProvider> after = postprocessors();
        after.forEach(provider -> contexts.expect(Role.POSTPROCESSOR, provider));
        int sample = selection.namesSolver() && measurement.whyMissing(0).isEmpty() ? 0 : preprocessing.sample();
        Optional<Plan> earlier =
                calibration.replay().filter(replay -> replaysSolver).map(Replay::plan);
        List<Setting> found = Stream.concat(
                        plan.hints().stream(), earlier.stream().flatMap(replayed -> replayed.solverOptions().stream()))
                .toList();
        List<Setting> suited = Stream.concat(
                        Stream.<Provider<?, ?>>concat(plugins.all(Role.SOLVER).stream(), after.stream())
                                .flatMap(provider -> provider.defaultsFor(circumstances).stream()),
                        (calibration.replay().isPresent() ? Replay.withoutFiles(found, plugins) : found).stream())
                .toList();
        Imager imager = solving.follow(() -> new Imager(
                plugins,
                plan.setup(),
                contexts.rest().over(suited),
                () -> Preprocessing.at(traces, sample),
                measurement.isSpectral(),
                solving,
                monitor));
        List<String> warnings = Stream.concat(
                        earlier.stream().flatMap(replayed -> replayed.warnings().stream()), imager.notes().stream())
                .filter(Monitor::isWarning)
                .distinct()
                .toList();
        earlier.ifPresent(replayed -> replayed.warnings().forEach(monitor::note));
        return new Ready(
                plan.solvedBy(
                        imager.solver().solverName(),
                        imager.solver().architecture().settings(),
                        warnings),
                imager,
                sample);
    }

    private void describe(Setup setup) {
        monitor.routine(setup.toString());
        if (setup.courant() < FitWindow.OVERSAMPLED && !measurement.options().has(Field.PIXEL)) {
            monitor.note(String.format(
                    Locale.ROOT,
                    "The record holds finer detail than these pixels; try --pixel %.1e.",
                    3 * setup.courant() * setup.grid().pixel()));
        }
    }

    @Override
    public void close() {
        contexts.close();
    }

    private final class Known implements Circumstances {
        @Override
        public Setup setup() {
            return measurement.setup();
        }

        @Override
        public Acquisition acquisition() {
            return measurement.acquisition();
        }

        @Override
        public Optional<String> solver() {
            return selection.name(Role.SOLVER).or(selection::solverOfWeights);
        }

        @Override
        public boolean willFit() {
            return AutoSolver.fitsAnyResponse(plugins, selection);
        }

        @Override
        public boolean hasOwnModel() {
            return selection.weights().isPresent()
                    || selection.name(Role.FORWARD).isPresent();
        }

        @Override
        public boolean isSet(String option) {
            return selection.settings().stream().anyMatch(setting -> ("." + setting.key()).endsWith("." + option));
        }
    }
}
