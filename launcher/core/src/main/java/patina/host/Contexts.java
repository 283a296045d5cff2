package patina.host;

import ai.djl.ndarray.NDManager;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.engine.Torch;
import patina.saved.Architecture;
import patina.spi.Context;
import patina.spi.InputException;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/** Gives the stages of one scan their options and their memory, and keeps a record of both. */
public final class Contexts implements AutoCloseable {
    private final Plugins plugins;
    private final Selection selection;
    private final Map<String, String> components = new LinkedHashMap<>();
    private final Set<Setting> values = new LinkedHashSet<>();
    private final Set<String> keys = new HashSet<>();
    private final NDManager manager;

    public Contexts(Plugins plugins, Selection selection) {
        this.plugins = plugins;
        this.selection = selection;
        manager = Torch.newManager();
    }

    /** Returns a provider's context, or refuses a setup that it objects to. */
    public Context of(Role<?> role, Provider<?, ?> provider, Setup setup, Consumer<String> warnings) {
        provider.objection(setup).ifPresent(reason -> {
            throw new InputException("The %s '%s' cannot serve this setup: %s.", role.label(), provider.name(), reason);
        });
        Map<String, String> options =
                new Chooser(plugins, setup, selection, new Architecture(List.of(), List.of())).options(role, provider);
        components.merge(
                role.key(),
                provider.name(),
                (all, next) -> List.of(all.split(",")).contains(next) ? all : all + "," + next);
        options.forEach((name, value) -> values.add(new Setting(provider.name() + "." + name, value)));
        expect(role, provider);
        return new ComponentContext(setup, options, manager, warnings);
    }

    /** Takes note that a provider will get its context later, so that its options are not refused. */
    public void expect(Role<?> role, Provider<?, ?> provider) {
        provider.options().forEach(option -> role.keys(provider.name(), option).forEach(keys::add));
    }

    /** Returns the selection for the solver, which need not have the options that the stages have. */
    public Selection rest() {
        Map<Boolean, List<Setting>> taken = selection.settings().stream()
                .collect(Collectors.partitioningBy(
                        setting -> keys.stream().anyMatch(key -> Chooser.names(setting, key))));
        return new Selection(
                        selection.names(),
                        taken.getOrDefault(false, List.of()),
                        selection.hints(),
                        selection.weights(),
                        selection.device(),
                        selection.seed())
                .withHints(taken.getOrDefault(true, List.of()));
    }

    /** Returns a solver's components and options, followed by those of the stages. */
    public Architecture addedTo(Architecture solver) {
        return new Architecture(
                Stream.concat(
                                solver.components().stream(),
                                components.entrySet().stream().map(each -> new Setting(each.getKey(), each.getValue())))
                        .toList(),
                Stream.concat(solver.settings().stream(), values.stream()).toList());
    }

    @Override
    public void close() {
        manager.close();
    }
}
