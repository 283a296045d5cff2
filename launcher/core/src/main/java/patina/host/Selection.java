package patina.host;

import ai.djl.Device;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.saved.Weights;
import patina.spi.Setting;

/**
 * What the user chose for a run.
 *
 * @param names the component named for each role, such as {@code solver=tv}; of two for one role, the later holds
 * @param settings options that some component of the run must have
 * @param hints options from a preset, which are dropped where no component has them
 * @param weights a weights file, in place of the shipped ones
 * @param device where the tensors live
 * @param seed the seed of new networks
 */
public record Selection(
        List<Setting> names,
        List<Setting> settings,
        List<Setting> hints,
        Optional<Path> weights,
        Device device,
        long seed) {
    /** The solver's name that leaves the choice to Patina. */
    public static final String AUTO = "auto";

    /** Leaves every choice to Patina. */
    public static final Selection NONE =
            new Selection(List.of(), List.of(), List.of(), Optional.empty(), Device.cpu(), 0);

    /** Returns the name chosen for a role. */
    public Optional<String> name(Role<?> role) {
        return names.stream()
                .filter(each -> each.key().equals(role.key()))
                .map(Setting::value)
                .reduce((first, last) -> last)
                .filter(name -> !name.equals(AUTO));
    }

    /** Returns the names or words that were given for a role of which a run has any number. */
    public List<String> all(Role<?> role) {
        return names.stream().filter(each -> each.key().equals(role.key())).reduce((first, last) -> last).stream()
                .flatMap(each -> Stream.of(each.value().split(",")))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** Tells whether it names a solver, or weights that are for one. */
    public boolean namesSolver() {
        return name(Role.SOLVER).isPresent() || weights.isPresent();
    }

    /** Returns the solver that its weights are for. */
    public Optional<String> solverOfWeights() {
        return weights.flatMap(file -> Weights.read(file).architecture().component(Role.SOLVER.key()));
    }

    public Selection with(Role<?> role, String name) {
        return new Selection(
                append(names, List.of(new Setting(role.key(), name))), settings, hints, weights, device, seed);
    }

    public Selection withSettings(List<Setting> more) {
        return new Selection(names, append(settings, more), hints, weights, device, seed);
    }

    public Selection withHints(List<Setting> more) {
        return new Selection(names, settings, append(hints, more), weights, device, seed);
    }

    /** Returns this selection with hints to which its own take precedence. */
    public Selection over(List<Setting> defaults) {
        return new Selection(names, settings, append(defaults, hints), weights, device, seed);
    }

    /** Turns the hints into settings. */
    public Selection withoutHints() {
        return new Selection(names, append(hints, settings), List.of(), weights, device, seed);
    }

    /** Keeps only the last name for each role, and the last value for each key. */
    public Selection distinct() {
        return new Selection(last(names), last(settings), last(hints), weights, device, seed);
    }

    private static List<Setting> last(List<Setting> all) {
        return IntStream.range(0, all.size())
                .filter(i -> all.stream().skip(i + 1L).noneMatch(later -> later.key()
                        .equals(all.get(i).key())))
                .mapToObj(all::get)
                .toList();
    }

    public Selection withoutWeights() {
        return new Selection(names, settings, hints, Optional.empty(), device, seed);
    }

    /** Turns the settings into hints, for several solvers to share. Some installed component must have each. */
    public Selection lenient(Plugins plugins) {
        Chooser.checkSettings(settings, plugins.optionKeys());
        return new Selection(names, List.of(), append(hints, settings), weights, device, seed);
    }

    public Selection withWeights(Path file) {
        return new Selection(names, settings, hints, Optional.of(file), device, seed);
    }

    public Selection withDevice(Device value) {
        return new Selection(names, settings, hints, weights, value, seed);
    }

    public Selection withSeed(long value) {
        return new Selection(names, settings, hints, weights, device, value);
    }

    private static List<Setting> append(List<Setting> first, List<Setting> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
