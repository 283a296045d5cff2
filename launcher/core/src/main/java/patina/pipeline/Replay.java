package patina.pipeline;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Reframing;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.Measurement;
import patina.scan.Positions;
import patina.scan.SetupPart;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Monitor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setting;
import patina.spi.Setup;

/** An earlier plan, taken up for a scan under the user's further flags. */
public final class Replay {
    /** A detector is the plan's if it lies within this share of the sensor's size of one of those. */
    private static final double TOLERANCE = 5e-4;

    private final Plan plan;
    private final Setup setup;
    private final Set<SetupPart> kept;

    private Replay(Plan plan, Setup setup, Set<SetupPart> kept) {
        this.plan = plan;
        this.setup = setup;
        this.kept = kept;
    }

    /** Takes a plan up as it is, with no scan. */
    static Replay of(Plan plan) {
        return new Replay(plan, plan.setup(), plan.kept());
    }

    /** Returns the options under which to read a scan for some plans. */
    public static ScanOptions options(List<Plan> plans, ScanOptions flags) {
        ScanOptions planned = plans.get(0).options();
        return flags.over(plans.size() > 1 ? planned.without(Field.POSITION) : planned);
    }

    /** Takes the plan for a measurement's position, or refuses if that is for another sensor. */
    public static Replay of(List<Plan> plans, Measurement measurement, ScanOptions flags, Monitor monitor) {
        Plan plan = forPosition(plans, measurement);
        Setup given = measurement.setup();
        Set<SetupPart> kept = EnumSet.noneOf(SetupPart.class);
        kept.addAll(plan.kept());
        kept.removeAll(SetupPart.givenBy(flags));
        Setup planned = inOrderOf(given, plan, flags);
        boolean moved = !Arrays.equals(planned.grid().shape(), given.grid().shape())
                || (!kept.contains(SetupPart.GRID) && !hasSameView(planned, given));
        if (!List.of("", measurement.digest()).contains(plan.traces())
                && kept.stream().anyMatch(SetupPart::isOfSubject)) {
            monitor.note(
                    "Warning: the plan's sound speeds or outline are from another scan. They hold only if the subject lay as it did there.");
        }
        return new Replay(plan, SetupPart.copied(kept, moved ? inViewOf(given, planned) : planned, given), kept);
    }

    private static Plan forPosition(List<Plan> plans, Measurement measurement) {
        OptionalDouble wanted = measurement.position();
        if (plans.size() == 1 && (plans.get(0).position().isEmpty() || wanted.isEmpty())) {
            return plans.get(0);
        }
        ToDoubleFunction<Plan> away = plan -> Math.abs(plan.position().orElse(Double.NaN) - wanted.orElse(Double.NaN));
        return plans.stream()
                .min(Comparator.comparingDouble(away))
                .filter(plan -> away.applyAsDouble(plan) <= Positions.SCATTER_IN_MM)
                .orElseThrow(() -> new InputException(
                        "The plan is for the stage's positions %s mm, but this scan %s. Make a plan for this scan.",
                        plans.stream()
                                .flatMap(plan -> plan.position().stream().boxed())
                                .toList(),
                        wanted.isEmpty() ? "has only one" : "has one at " + wanted.getAsDouble() + " mm"));
    }

    /** Returns the plan's setup with its detectors as a scan lists them. Another centre may change their order, and the user may take fewer. */
    private static Setup inOrderOf(Setup given, Plan plan, ScanOptions flags) {
        Setup planned = plan.setup();
        boolean sameRecord = planned.time().samples() == given.time().samples()
                && (flags.has(Field.DT)
                        || plan.kept().contains(SetupPart.TIME_STEP)
                        || Math.abs(planned.time().dt() / given.time().dt() - 1) < 1e-4);
        boolean sameCount = planned.sensor().detectors() == given.sensor().detectors();
        boolean replaced = plan.kept().contains(SetupPart.SENSOR)
                || plan.kept().contains(SetupPart.GRID)
                || SetupPart.givenBy(flags).contains(SetupPart.SENSOR);
        if (sameRecord && sameCount && replaced) {
            return planned;
        }
        List<Position> known = places(planned);
        double most = TOLERANCE
                        * known.stream()
                                .mapToDouble(known.get(0)::distanceTo)
                                .max()
                                .orElseThrow()
                + 1e-3 * given.grid().pixel();
        List<Position> own = places(given);
        List<Integer> order = IntStream.range(0, own.size())
                .map(d -> IntStream.range(0, known.size())
                        .map(k -> (d + k) % known.size())
                        .filter(k -> known.get(k).distanceTo(own.get(d)) <= most)
                        .findFirst()
                        .orElse(-1))
                .takeWhile(k -> k >= 0)
                .boxed()
                .toList();
        if (!sameRecord || order.size() < own.size() || (!sameCount && !flags.has(Field.USE_DETECTORS))) {
            throw new InputException(
                    "The plan is for another sensor. It has %s and %s, but this scan has %s and %s%s. Make a plan for this scan.",
                    planned.sensor(),
                    planned.time(),
                    given.sensor(),
                    given.time(),
                    sameRecord && sameCount ? ", at other places" : "");
        }
        return sameCount && IntStream.range(0, own.size()).allMatch(d -> order.get(d) == d)
                ? planned
                : planned.toBuilder()
                        .sensor(PointSensor.of(order.stream()
                                .map(planned.sensor().positions(planned.grid())::get)
                                .toList()))
                        .placement(planned.placement())
                        .elements(order.stream().map(planned.elements()::get).toList())
                        .deadChannels(IntStream.range(0, own.size())
                                .filter(d -> planned.deadChannels().contains(order.get(d)))
                                .boxed()
                                .toList())
                        .build();
    }

    private static List<Position> places(Setup setup) {
        return setup.sensor().positions(setup.grid()).stream()
                .map(setup.placement()::locate)
                .toList();
    }

    private static boolean hasSameView(Setup first, Setup second) {
        double pixel = first.grid().pixel();
        return Math.abs(second.grid().pixel() / pixel - 1) < 1e-6
                && first.placement().centre().distanceTo(second.placement().centre()) < 1e-3 * pixel;
    }

    /** Returns a setup as another one's image sees it. Its maps come from the grid that holds the whole subject, if it has one. */
    private static Setup inViewOf(Setup given, Setup planned) {
        Position centre = given.placement().inImage(planned.placement().centre());
        Setup view = given.toBuilder()
                .sensor(PointSensor.of(planned.sensor().positions(planned.grid()).stream()
                        .map(centre::plus)
                        .toList()))
                .placement(given.placement())
                .build();
        Medium medium = planned.medium();
        if (planned.grid().dimensions() == 3
                && (medium.soundSpeeds().rank() > 0
                        || medium.densities().rank() > 0
                        || medium.outline().isPresent())) {
            throw new InputException(
                    "The plan has maps of its own volume, so it takes no other --size, --pixel or --centre.");
        }
        return medium.surroundings()
                .map(whole -> Reframing.back(Reframing.onto(planned, whole), centre.plus(whole.centre()), view))
                .orElseGet(() -> Reframing.back(planned, centre, view));
    }

    /** Returns the scan's setup with all that the plan has and no flag replaces. */
    public Setup setup() {
        return setup;
    }

    Plan plan() {
        return plan;
    }

    Set<SetupPart> kept() {
        return kept;
    }

    /** Returns the findings that still hold. */
    List<Found> findings() {
        return plan.findings().stream()
                .filter(found -> found.parts().isEmpty() || !Collections.disjoint(found.parts(), kept))
                .toList();
    }

    /** Tells whether a selection leaves the plan's solver as it is. */
    boolean keepsSolver(Selection chosen) {
        Optional<String> planned = plan.selection().name(Role.SOLVER);
        return planned.isPresent()
                && chosen.weights().isEmpty()
                && chosen.name(Role.SOLVER).or(() -> planned).equals(planned);
    }

    /** Returns the plan's components and options beneath the user's. The plan's calibrators have done their work. */
    Selection beneath(Selection chosen, Plugins plugins) {
        Selection planned = plan.selection();
        boolean same = keepsSolver(chosen);
        Optional<Path> weights = planned.weights().filter(file -> same);
        if (weights.filter(file -> !Plan.digest(file).equals(plan.weightsDigest()))
                .isPresent()) {
            throw new InputException(
                    "The weights in %s have changed since the plan was made. To take them as they are, give them with --weights.",
                    weights.get());
        }
        Selection merged = new Selection(
                Stream.concat(
                                planned.names().stream()
                                        .filter(name -> same || !name.key().equals(Role.SOLVER.key())),
                                chosen.names().stream()
                                        .filter(name -> !name.value().equals(Selection.AUTO)
                                                || name.key().equals(Role.CALIBRATOR.key())))
                        .toList(),
                chosen.settings(),
                withoutFiles(planned.settings(), plugins),
                chosen.weights().or(() -> weights),
                chosen.device(),
                chosen.seed());
        List<String> used =
                Role.ALL.stream().flatMap(role -> merged.all(role).stream()).toList();
        for (Setting setting : planned.settings()) {
            if (!Collections.disjoint(plugins.takingFileOf(setting, chosen.settings()), used)) {
                throw new InputException(
                        "The plan names the file %s. Such a file may be code, so only you can name it. If you trust it, add --set %s.",
                        setting.value(), setting);
            }
        }
        return merged;
    }

    /** A file may be code, so only the user names one, and never a plan. */
    static List<Setting> withoutFiles(List<Setting> settings, Plugins plugins) {
        return settings.stream()
                .filter(setting -> plugins.takingFileOf(setting, List.of()).isEmpty())
                .toList();
    }
}
