package patina.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
import patina.scan.SetupPart;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Circumstances;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/** Runs calibrators on one scan, each on the setup that the last one left. A search is made once for each choice that could change its result. */
public final class Calibration {
    private static final String NONE = "none";

    /** The roles whose components have a say in what is found. */
    private static final List<Role<? extends Provider<?, ?>>> INVOLVED =
            List.of(Role.PREPROCESSOR, Role.CALIBRATOR, Role.FORWARD, Role.INVERSE);

    private final Measurement measurement;
    private final ScanOptions options;
    private final Optional<Replay> replay;
    private final Monitor monitor;

    /** By all that led to them, for the components that are installed now. */
    private final Map<List<String>, Finding> known = new HashMap<>();

    private List<Provider<?, ?>> installed = List.of();

    /** The setup with all that was found, and what each calibrator said. */
    public record Result(Setup setup, List<Found> findings) {}

    /** The traces that calibrators look at. */
    record Samples(Supplier<FloatArray> scanner, Supplier<FloatArray> subject) {}

    /** What a search needs of its run. */
    record Means(Plugins plugins, Selection selection, Contexts contexts, Samples samples) {}

    /** With an earlier plan, it starts from that, and searches only for what the user asks for anew. */
    public Calibration(Measurement measurement, Optional<Replay> replay, Monitor monitor) {
        this.measurement = measurement;
        this.replay = replay;
        this.monitor = monitor;
        options = replay.isPresent() ? measurement.given() : measurement.options();
    }

    public Optional<Replay> replay() {
        return replay;
    }

    /** Runs the calibrators that the options and the selection ask for, and those that say that they apply. */
    Result run(Means means, Circumstances circumstances) {
        List<String> words = means.selection.all(Role.CALIBRATOR);
        boolean all = words.contains(Selection.AUTO);
        boolean usual = replay.isEmpty() && !words.contains(NONE);
        boolean invited =
                usual && words.isEmpty() && !means.selection.namesSolver() && measurement.invitesCalibration();
        Set<Part> open = EnumSet.allOf(Part.class);
        if (options.isAuto(Field.TIME_ZERO)) {
            // The search for time zero settles an open speed along with it.
            open.remove(Part.SOUND_SPEED);
        }
        Set<CalibratorProvider> asked = askedByOptions(means.plugins, open);
        words.stream()
                .filter(word -> !List.of(NONE, Selection.AUTO).contains(word))
                .forEach(name -> asked.add(means.plugins.named(Role.CALIBRATOR, name)));
        return run(
                means,
                asked,
                provider -> provider.finds().stream().noneMatch(this::isFixed)
                        && switch (provider.occasion(circumstances)) {
                            case NEVER -> false;
                            case CALIBRATION -> all || (invited && provider.rank() > 0);
                            case ALWAYS -> all || usual;
                        },
                invited);
    }

    /** Searches for one sound speed, whatever the options say of it. */
    Finding focus(Means means) {
        Set<CalibratorProvider> asked = askedByOptions(means.plugins, Set.of(Part.BLANKING, Part.DEAD_CHANNELS));
        CalibratorProvider focusing = finder(means.plugins, Part.SOUND_SPEED);
        asked.add(focusing);
        return run(means, asked, provider -> false, false).findings.stream()
                .filter(found -> found.calibrator().equals(focusing.name()))
                .reduce((first, last) -> last)
                .orElseThrow()
                .finding();
    }

    private Set<CalibratorProvider> askedByOptions(Plugins plugins, Set<Part> among) {
        return among.stream()
                .filter(part -> SetupPart.openIn(options).contains(SetupPart.of(part)))
                .map(part -> finder(plugins, part))
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static CalibratorProvider finder(Plugins plugins, Part part) {
        return plugins.all(Role.CALIBRATOR).stream()
                .filter(provider -> provider.rank() > 0 && provider.finds().contains(part))
                .min(Comparator.comparingInt(CalibratorProvider::order))
                .orElseThrow(() -> new InputException(
                        "No installed calibrator finds %s. Give its value, or add the bundle with the calibrators.",
                        SetupPart.of(part).field()));
    }

    boolean isFixed(Part part) {
        ScanOptions said = measurement.options();
        return switch (part) {
            case WAVES -> measurement.statesItsWaves();
            case RESPONSE -> said.has(Field.PHASE) || (said.has(Field.RESPONSE) && !said.isAuto(Field.RESPONSE));
            case BLANKING -> said.get(Field.BLANK).isPresent();
            case DEAD_CHANNELS -> said.get(Field.DEAD_CHANNELS).isPresent();
            case SOUND_SPEED -> start().medium().soundSpeeds().rank() > 0;
            case CHANNELS -> said.has(Field.CHANNELS);
            case TIME_ZERO -> measurement.given().get(Field.TIME_ZERO).isPresent();
        };
    }

    private Setup start() {
        return replay.map(Replay::setup).orElse(measurement.setup());
    }

    /** What was asked for by name is applied even with a caveat. The others are only tried. A brief run tells only of what holds in the end. */
    private Result run(Means means, Set<CalibratorProvider> asked, Predicate<CalibratorProvider> tried, boolean brief) {
        Setup setup = start();
        List<Found> findings = new ArrayList<>();
        List<String> history = choices(means);
        Map<String, Set<Part>> sought = new HashMap<>();
        for (CalibratorProvider provider : means.plugins.all(Role.CALIBRATOR).stream()
                .sorted(Comparator.comparingInt(CalibratorProvider::order))
                .toList()) {
            boolean wanted = asked.contains(provider);
            if (wanted || (tried.test(provider) && provider.objection(setup).isEmpty())) {
                CalibratorContext context = new SearchContext(
                        means.contexts.of(Role.CALIBRATOR, provider, setup, monitor::note),
                        means.plugins,
                        means.selection,
                        measurement,
                        means.samples,
                        this::isFixed,
                        wanted,
                        monitor);
                List<String> key = Stream.concat(
                                history.stream(), Stream.of(provider.name(), context.willFit() + " " + wanted))
                        .toList();
                Found found = applied(
                        provider, known.computeIfAbsent(key, unused -> checked(provider, context)), setup, wanted);
                findings.add(found);
                sought.put(provider.name(), provider.finds());
                if (!brief) {
                    tell(found, true);
                }
                if (found.finding().setup().isPresent()) {
                    setup = found.finding().setup().get();
                    history.add(provider.name());
                }
            }
        }
        for (int i = 0; brief && i < findings.size(); i++) {
            tell(findings.get(i), holds(findings.get(i), findings.subList(i + 1, findings.size()), sought));
        }
        return new Result(
                setup,
                Stream.concat(replay.stream().flatMap(earlier -> earlier.findings().stream()), findings.stream())
                        .toList());
    }

    /** Returns the user's choices that could change a finding. Findings are forgotten once a component that had a say in them is replaced. */
    private List<String> choices(Means means) {
        List<Provider<?, ?>> now = INVOLVED.stream()
                .<Provider<?, ?>>flatMap(role -> means.plugins.all(role).stream())
                .toList();
        if (!now.equals(installed)) {
            known.clear();
            installed = now;
        }
        return Stream.concat(
                        means.selection.names().stream()
                                .filter(name -> !name.key().equals(Role.CALIBRATOR.key())
                                        && INVOLVED.stream()
                                                .anyMatch(role -> role.key().equals(name.key()))),
                        means.selection.settings().stream()
                                .filter(setting -> INVOLVED.stream().anyMatch(role -> means.plugins.all(role).stream()
                                        .anyMatch(provider -> role.sets(setting, provider)))))
                .map(Setting::toString)
                .collect(Collectors.toCollection(ArrayList::new));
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

    /** Returns a finding as it is applied. A calibrator that was only tried leaves alone what the user gave, unless it says that it finds that. */
    private Found applied(CalibratorProvider provider, Finding finding, Setup before, boolean wanted) {
        if (finding.caveat().isPresent() && !wanted) {
            return new Found(
                    provider.name(),
                    Finding.nothing(
                            finding.summary() + " But " + finding.caveat().get() + ", so it is not used."),
                    Set.of());
        }
        Setup after = finding.setup().orElse(before);
        Set<SetupPart> overruled = SetupPart.changed(before, after);
        overruled.retainAll(wanted || !provider.finds().isEmpty() ? Set.of() : SetupPart.givenBy(measurement.given()));
        if (overruled.isEmpty()) {
            return new Found(provider.name(), finding, SetupPart.changed(before, after));
        }
        monitor.note("The calibrator '" + provider.name() + "' would change what you gave, which stays: "
                + overruled.stream().map(SetupPart::key).collect(Collectors.joining(", ")) + ".");
        Setup allowed = SetupPart.copied(overruled, before, after);
        return new Found(provider.name(), finding.withSetup(allowed), SetupPart.changed(before, allowed));
    }

    /** Tells whether a finding has a say in the images that no later one takes from it. A calibrator only adjusts a part that it does not say it finds. */
    private static boolean holds(Found found, List<Found> later, Map<String, Set<Part>> sought) {
        Set<SetupPart> replaced = later.stream()
                .filter(other -> !other.parts().isEmpty())
                .flatMap(other -> sought.getOrDefault(other.calibrator(), Set.of()).stream())
                .map(SetupPart::of)
                .collect(Collectors.toSet());
        return found.finding().caveat().isPresent()
                || !found.finding().hints().isEmpty()
                || !replaced.containsAll(found.parts());
    }

    private void tell(Found found, boolean plainly) {
        Finding finding = found.finding();
        String line = finding.caveat()
                .map(reason -> "Warning: " + finding.summary() + " But " + reason + ", so do not trust it.")
                .orElse(finding.summary());
        if (!line.isEmpty()) {
            Consumer<String> teller = plainly ? monitor::note : monitor::detail;
            teller.accept(line);
        }
    }
}
