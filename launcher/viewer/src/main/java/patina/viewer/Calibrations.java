package patina.viewer;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import patina.embed.Plan;
import patina.options.ScanOptions;
import patina.spi.Setting;

/** A tab's calibrations, one for each position of each scan. Each lasts until it is dropped or replaced. */
final class Calibrations {
    private final Optional<Kept> initial;
    private final Map<Key, Optional<Kept>> kept = new ConcurrentHashMap<>();

    private record Key(int index, int position) {}

    /**
     * A plan without its solver and its stages.
     *
     * @param flags the command line's word over it
     * @param form the values of the setup form that it holds already. As flags they would undo what it found
     */
    private record Kept(Plan plan, ScanOptions flags, List<Setting> form) {}

    Calibrations(Launch launch) {
        initial = launch.plan().map(plan -> new Kept(plan.withoutChoice(), launch.flags(), List.of()));
    }

    /** Keeps a plan for the position at which it was made or loaded, and for all others if it has them all. */
    void keep(OpenScan.Opened scan, Plan plan) {
        OpenScan.Place place = scan.place();
        Optional<Kept> calibration = Optional.of(new Kept(plan.withoutChoice(), ScanOptions.none(), scan.form()));
        boolean all = plan.stagePositions().size() == place.positions().size();
        IntStream.concat(
                        IntStream.of(place.position()),
                        IntStream.range(0, all ? place.positions().size() : 0))
                .forEach(position -> kept.put(new Key(place.index(), position), calibration));
    }

    void drop(OpenScan.Place place) {
        kept.put(new Key(place.index(), place.position()), Optional.empty());
    }

    /** Returns what a scan's images start from. */
    Basis basis(OpenScan.Opened scan) {
        OpenScan.Place place = scan.place();
        return kept.getOrDefault(new Key(place.index(), place.position()), initial)
                .map(known -> Basis.of(place, known.plan)
                        .with(SetupForm.options(scan.form().stream()
                                        .filter(field -> !known.form.contains(field))
                                        .toList())
                                .over(known.flags)))
                .orElseGet(() -> uncalibrated(scan));
    }

    /** Refuses a form that lacks a field which the calibration holds, since no flag takes a value out of a plan. */
    void check(OpenScan.Opened scan) {
        List<String> filled = scan.form().stream().map(Setting::key).toList();
        List<String> cleared =
                kept.getOrDefault(new Key(scan.place().index(), scan.place().position()), initial).stream()
                        .flatMap(known -> known.form.stream().map(Setting::key))
                        .filter(name -> !filled.contains(name))
                        .toList();
        if (!cleared.isEmpty()) {
            throw new Guard.Refusal(
                    400, "The calibration was made with the marked fields. Drop it before you clear them.", cleared);
        }
    }

    static Basis uncalibrated(OpenScan.Opened scan) {
        return new Basis(scan.place(), Optional.empty(), scan.options());
    }
}
