package patina.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.host.Contexts;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.Measurement;
import patina.spi.Acquisition;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Waves;

/** Runs calibrators on one scan, each on the setup that the last one left. A search is made once for each choice of operators. */
public final class Calibration {
    public static final String SPEED = "speed";
    private static final String WEIGHT = "tv-weight";
    private static final String NONE = "none";

    /** The calibrator that the word auto in a field asks for. */
    private record Duty(Field<?> field, String calibrator) {}

    private static final List<Duty> DUTIES = List.of(
            new Duty(Field.BLANK, "spike"),
            new Duty(Field.DEAD_CHANNELS, "dead-channels"),
            new Duty(Field.SOUND_SPEED, SPEED),
            new Duty(Field.RESPONSE, "response"));

    private final Measurement measurement;
    private final ScanOptions options;
    private final Monitor monitor;

    /** By all that led to them. */
    private final Map<List<String>, Finding> known = new HashMap<>();

    /** The setup with all that was found, and what each calibrator said, by its name. */
    public record Result(Setup setup, Map<String, Finding> findings) {}

    /** The traces that calibrators look at. */
    record Samples(Supplier<FloatArray> scanner, Supplier<FloatArray> subject) {}

    public Calibration(Measurement measurement, Monitor monitor) {
        this.measurement = measurement;
        this.monitor = monitor;
        options = measurement.options();
    }

    /** Runs the calibrators that the options and the selection ask for. */
    Result run(Plugins plugins, Selection selection, Contexts contexts, Samples samples) {
        boolean open = selection.all(Role.CALIBRATOR).isEmpty()
                && !selection.namesSolver()
                && measurement.invitesCalibration();
        List<String> words = open ? List.of(Selection.AUTO) : selection.all(Role.CALIBRATOR);
        Set<String> asked = askedByOptions();
        words.stream()
                .filter(word -> !List.of(NONE, Selection.AUTO).contains(word))
                .forEach(asked::add);
        boolean fits = AutoSolver.fitsAnyResponse(plugins, selection);
        boolean measured = measurement.acquisition() != Acquisition.SIMULATED
                && measurement.setup().waves() == Waves.SLICE;
        List<String> usual = new ArrayList<>();
        if (words.isEmpty()) {
            usual.addAll(fits && measured ? List.of("waves", "response") : List.of("waves"));
        }
        // A network, or a weight that the user set, would make the search for one pointless.
        boolean weighs = selection.name(Role.SOLVER).equals(Optional.of("tv"))
                && selection.settings().stream()
                        .noneMatch(setting -> setting.key().endsWith("lambda"));
        if (words.isEmpty() && measured) {
            usual.add(WEIGHT);
        }
        return run(
                plugins,
                selection,
                contexts,
                samples,
                asked,
                provider -> (words.contains(Selection.AUTO) || usual.contains(provider.name()))
                        && (weighs || !provider.name().equals(WEIGHT))
                        && provider.finds().stream().noneMatch(this::isFixed));
    }

    /** Searches for one sound speed, whatever the options say of it. */
    Finding focus(Plugins plugins, Selection selection, Contexts contexts, Samples samples) {
        Set<String> asked = askedByOptions();
        asked.remove("response");
        asked.add(SPEED);
        return Objects.requireNonNull(run(plugins, selection, contexts, samples, asked, provider -> false)
                .findings
                .get(SPEED));
    }

    private Set<String> askedByOptions() {
        return DUTIES.stream()
                .filter(duty -> options.isAuto(duty.field))
                .map(Duty::calibrator)
                .collect(Collectors.toCollection(HashSet::new));
    }

    boolean isFixed(Part part) {
        return switch (part) {
            case WAVES -> measurement.statesItsWaves();
            case RESPONSE ->
                options.has(Field.PHASE) || (options.has(Field.RESPONSE) && !options.isAuto(Field.RESPONSE));
            case BLANKING -> options.get(Field.BLANK).isPresent();
            case DEAD_CHANNELS -> options.get(Field.DEAD_CHANNELS).isPresent();
            case SOUND_SPEED -> measurement.setup().medium().soundSpeeds().rank() > 0;
            case CHANNELS -> options.has(Field.CHANNELS);
        };
    }

    /** What was asked for by name is applied even with a caveat. The others are only tried. */
    private Result run(
            Plugins plugins,
            Selection selection,
            Contexts contexts,
            Samples samples,
            Set<String> asked,
            Predicate<CalibratorProvider> tried) {
        asked.forEach(name -> plugins.named(Role.CALIBRATOR, name));
        Setup setup = measurement.setup();
        Map<String, Finding> findings = new LinkedHashMap<>();
        List<String> history = Stream.concat(
                        selection.names().stream().filter(name -> !List.of(Role.SOLVER.key(), Role.CALIBRATOR.key())
                                .contains(name.key())),
                        selection.settings().stream())
                .map(Setting::toString)
                .collect(Collectors.toCollection(ArrayList::new));
        for (CalibratorProvider provider : plugins.all(Role.CALIBRATOR).stream()
                .sorted(Comparator.comparingInt(CalibratorProvider::order))
                .toList()) {
            boolean wanted = asked.contains(provider.name());
            if (wanted || (tried.test(provider) && provider.objection(setup).isEmpty())) {
                CalibratorContext context = new SearchContext(
                        contexts.of(Role.CALIBRATOR, provider, setup, monitor::note),
                        plugins,
                        selection,
                        measurement,
                        samples,
                        this::isFixed,
                        wanted,
                        monitor);
                List<String> key = Stream.concat(
                                history.stream(), Stream.of(provider.name(), context.willFit() + " " + wanted))
                        .toList();
                Finding finding = known.computeIfAbsent(key, unused -> checked(provider, context));
                finding = told(finding, wanted);
                findings.put(provider.name(), finding);
                if (finding.setup().isPresent()) {
                    setup = finding.setup().get();
                    history.add(provider.name());
                }
            }
        }
        return new Result(setup, findings);
    }

    private static Finding checked(CalibratorProvider provider, CalibratorContext context) {
        Finding finding = provider.create(context).calibrate();
        Setup before = context.setup();
        if (finding.setup()
                .filter(after -> !Arrays.equals(after.dataShape(), before.dataShape())
                        || !Arrays.equals(after.grid().shape(), before.grid().shape()))
                .isPresent()) {
            throw new IllegalStateException(
                    "The calibrator '" + provider.name() + "' changed the shape of the data or of the image.");
        }
        return finding;
    }

    /** Tells the user of a finding, and returns it as it is applied. */
    private Finding told(Finding finding, boolean wanted) {
        Optional<String> caveat = finding.caveat();
        String line = caveat.map(reason -> (wanted ? "Warning: " : "") + finding.summary() + " But " + reason
                        + (wanted ? ", so do not trust it." : ", so it is not used."))
                .orElse(finding.summary());
        if (!line.isEmpty()) {
            monitor.note(line);
        }
        return caveat.isPresent() && !wanted ? Finding.nothing(line) : finding;
    }
}
