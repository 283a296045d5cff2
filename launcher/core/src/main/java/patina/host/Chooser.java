package patina.host;

import com.google.common.base.Suppliers;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.engine.Reframing;
import patina.engine.WideElements;
import patina.saved.Architecture;
import patina.spi.Feature;
import patina.spi.ForwardModelProvider;
import patina.spi.InputException;
import patina.spi.InverseProvider;
import patina.spi.Option;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * Decides each role's provider and its options' values, and keeps a record of them. The user's word comes first, then a
 * preset's, then that of the weights, then the defaults.
 */
final class Chooser {
    private final Plugins plugins;
    private final Setup setup;
    private final Selection selection;
    private final Architecture trained;
    private final Supplier<Setup> points;
    private final Map<String, String> components = new LinkedHashMap<>();
    private final Map<String, String> values = new LinkedHashMap<>();

    /** The same options, each preceded by its component's name, as in {@code tv.iterations}. */
    private final Set<String> byName = new HashSet<>();

    private final Set<Setting> defaults = new HashSet<>();

    Chooser(Plugins plugins, Setup setup, Selection selection, Architecture trained) {
        this.plugins = plugins;
        this.setup = setup;
        this.selection = selection;
        this.trained = trained;
        points = Suppliers.memoize(() -> new WideElements(setup).ofPoints());
        // A wrong name is refused even where the run has no use for its role.
        for (Role<?> role : Role.ALL) {
            selection
                    .name(role)
                    .filter(name -> !Role.STAGES.contains(role))
                    .ifPresent(name -> plugins.named(role, name));
        }
    }

    /** Returns one that follows the same choices in another setup, with a record of its own. */
    Chooser forSetup(Setup other) {
        return new Chooser(plugins, other, selection, trained);
    }

    <P extends Provider<?, ?>> P provider(Role<P> role) {
        if (selection.name(role).isPresent()) {
            P provider = plugins.named(role, selection.name(role).get());
            objection(provider).ifPresent(reason -> {
                throw new InputException(
                        "The %s '%s' cannot serve this setup: %s. Change the setup, or choose another (see 'patina plugins').",
                        role.label(), provider.name(), reason);
            });
            return provider;
        }
        return trained.component(role.key())
                .map(name -> plugins.named(role, name))
                .or(() -> preferred(role))
                .filter(provider -> objection(provider).isEmpty())
                .orElseGet(() -> best(role));
    }

    /** Returns the provider of highest rank that can serve the setup. */
    <P extends Provider<?, ?>> P best(Role<P> role) {
        List<P> all = plugins.all(role);
        return all.stream()
                .filter(provider -> objection(provider).isEmpty())
                .max(Comparator.comparingInt(provider -> provider.rankFor(setup)))
                .orElseThrow(() -> new InputException(
                        "No installed %s can serve this setup%s. Add a bundle with one to the plug-in folder, or change the setup.",
                        role.label(),
                        all.stream()
                                .map(each -> "; " + each.name() + ": "
                                        + objection(each).orElse(""))
                                .collect(Collectors.joining())));
    }

    /** Returns the provider that the user named, or else all that can serve the setup. */
    <P extends Provider<?, ?>> List<P> candidates(Role<P> role) {
        return selection.name(role).isPresent()
                ? List.of(provider(role))
                : plugins.all(role).stream()
                        .filter(provider -> objection(provider).isEmpty())
                        .toList();
    }

    /** Returns the setup that a provider gets. A forward model that knows no widths gets points along each element. */
    Setup setupFor(Provider<?, ?> provider) {
        boolean split = provider instanceof ForwardModelProvider
                && !provider.features().contains(Feature.ELEMENT_WIDTH)
                && setup.features().contains(Feature.ELEMENT_WIDTH);
        return split ? points.get() : setup;
    }

    /** Returns the features that the run's solver, if it has one, deals with by itself. */
    Set<Feature> solverFeatures() {
        return selection
                .name(Role.SOLVER)
                .map(name -> plugins.named(Role.SOLVER, name).features())
                .orElse(Set.of());
    }

    private Optional<String> objection(Provider<?, ?> provider) {
        boolean operator = provider instanceof ForwardModelProvider || provider instanceof InverseProvider;
        if (operator && setup.medium().couplant().isPresent() && !provider.handlesCouplant()) {
            return Optional.of("it knows no couplant");
        }
        if (operator && Reframing.needsSurroundings(setup) && !provider.handlesSurroundings()) {
            return Optional.of("it knows no speeds beyond the image");
        }
        Setup given = setupFor(provider);
        return provider.objection(given)
                .map(reason -> given.equals(setup) ? reason : reason + ", and elements with a width become points");
    }

    /** Returns the text of each of a provider's options, all checked. */
    Map<String, String> options(Role<?> role, Provider<?, ?> provider) {
        boolean asTrained = trained.component(role.key()).equals(Optional.of(provider.name()));
        // A file may be code, so only the user names one, and never a weights file.
        List<Setting> inherited = trained.settings().stream()
                .filter(setting -> asTrained
                        && provider.options().stream()
                                .noneMatch(option -> option.takesFile() && role.sets(setting, provider.name(), option)))
                .toList();
        List<Setting> given = Stream.of(inherited, selection.hints(), selection.settings())
                .flatMap(List::stream)
                .toList();
        Map<String, String> texts = new LinkedHashMap<>();
        for (Option<?> option : provider.options()) {
            String qualified = role.key() + "." + option.name();
            String text = given.stream()
                    .filter(setting -> role.sets(setting, provider.name(), option))
                    .map(Setting::value)
                    .reduce((first, last) -> last)
                    .orElse(option.defaultSetting().value());
            option.parse(text);
            defaults.add(new Setting(qualified, option.defaultSetting().value()));
            texts.put(option.name(), text);
            values.put(qualified, text);
            byName.add(provider.name() + "." + option.name());
        }
        components.put(role.key(), provider.name());
        return texts;
    }

    /** Refuses a setting that none of the components chosen so far has. */
    void checkSettings() {
        checkSettings(
                selection.settings().stream()
                        .filter(setting -> !byName.contains(setting.key()))
                        .toList(),
                values.keySet());
    }

    static void checkSettings(List<Setting> settings, Collection<String> known) {
        for (Setting setting : settings) {
            if (known.stream().noneMatch(key -> names(setting, key))) {
                throw new InputException(
                        "There is no option '%s' here. %s",
                        setting.key(),
                        known.isEmpty()
                                ? "These components have none; drop it."
                                : "Choose from " + String.join(", ", known) + ".");
            }
        }
    }

    boolean isSetByUser(Role<?> role, Option<?> option) {
        return selection.settings().stream()
                .anyMatch(setting -> role.sets(setting, components.getOrDefault(role.key(), ""), option));
    }

    boolean isDefault(Setting setting) {
        return defaults.contains(setting);
    }

    Architecture architecture(List<Setting> derivedBySolver) {
        Map<String, String> all = new LinkedHashMap<>(values);
        derivedBySolver.forEach(setting -> all.put(Role.SOLVER.key() + "." + setting.key(), setting.value()));
        return new Architecture(settings(components), settings(all));
    }

    private <P extends Provider<?, ?>> Optional<P> preferred(Role<P> role) {
        if (!role.equals(Role.FORWARD) || selection.name(Role.SOLVER).isEmpty()) {
            return Optional.empty();
        }
        return provider(Role.SOLVER).preferredForward().flatMap(name -> plugins.all(role).stream()
                .filter(each -> each.name().equals(name))
                .findFirst());
    }

    /** A key without a role names the option in every component that has it. */
    static boolean names(Setting setting, String qualified) {
        return qualified.equals(setting.key()) || qualified.endsWith("." + setting.key());
    }

    private static List<Setting> settings(Map<String, String> map) {
        return map.entrySet().stream()
                .map(entry -> new Setting(entry.getKey(), entry.getValue()))
                .toList();
    }
}
