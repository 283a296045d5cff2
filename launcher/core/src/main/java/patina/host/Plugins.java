package patina.host;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.services.Figures;
import patina.services.Oxygen;
import patina.services.Unmixing;
import patina.spi.Extension;
import patina.spi.InputException;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/** Finds what is installed, and says what is missing. */
public final class Plugins {
    private final Container container;

    /**
     * An installed extension.
     *
     * @param role its role
     * @param extension the extension
     * @param bundle its bundle's symbolic name
     * @param version its bundle's version
     */
    public record Entry(Role<?> role, Extension extension, String bundle, String version) {}

    public Plugins(Container container) {
        this.container = container;
    }

    /** Returns every extension, by role and name. */
    public List<Entry> entries() {
        return Role.ALL.stream()
                .flatMap(role -> container.services(role.service()).entrySet().stream()
                        .map(each -> new Entry(
                                role,
                                each.getKey(),
                                each.getValue().getSymbolicName(),
                                each.getValue().getVersion().toString()))
                        .sorted(Comparator.comparing(entry -> entry.extension().name())))
                .toList();
    }

    /** Returns every option of every component, each preceded by its role, and again by its name. */
    List<String> optionKeys() {
        return entries().stream()
                .flatMap(entry -> entry.extension() instanceof Provider<?, ?> provider
                        ? provider.options().stream()
                                .flatMap(option -> entry.role().keys(provider.name(), option))
                        : Stream.empty())
                .distinct()
                .toList();
    }

    /** Returns the names of the components to which a setting gives a file, unless one of some others replaces it. */
    public List<String> takingFileOf(Setting setting, List<Setting> replacing) {
        return entries().stream()
                .filter(entry -> entry.extension() instanceof Provider<?, ?> provider
                        && provider.options().stream()
                                .filter(option -> option.takesFile()
                                        && !option.defaultSetting().value().equals(setting.value()))
                                .anyMatch(option -> entry.role().sets(setting, provider.name(), option)
                                        && replacing.stream()
                                                .noneMatch(other -> entry.role().sets(other, provider.name(), option))))
                .map(entry -> entry.extension().name())
                .toList();
    }

    /** Returns the extensions of one role by name. */
    public <E extends Extension> List<E> all(Role<E> role) {
        return container.services(role.service()).keySet().stream()
                .sorted(Comparator.comparing(Extension::name))
                .toList();
    }

    /** Tells whether an installed forward model serves a setup. */
    public boolean canModel(Setup setup) {
        return all(Role.FORWARD).stream()
                .anyMatch(model -> model.objection(setup).isEmpty());
    }

    /** Returns one extension, or throws an {@link InputException} that lists the others. */
    public <E extends Extension> E named(Role<E> role, String name) {
        List<E> all = all(role);
        List<E> matches = all.stream().filter(each -> each.name().equals(name)).toList();
        if (matches.size() > 1) {
            throw new InputException(
                    "Several bundles offer the %s '%s'. See 'patina plugins', and keep one.", role.label(), name);
        }
        return matches.stream()
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "No %s named '%s' is installed. %s its bundle to the plug-in folder.",
                        role.label(),
                        name,
                        all.isEmpty()
                                ? "Add"
                                : "Choose from "
                                        + all.stream().map(Extension::name).collect(Collectors.joining(", "))
                                        + ", or add"));
    }

    /** Returns a service of Patina's own bundles, if it is installed. */
    public <S> Optional<S> find(Class<S> service) {
        return container.services(service).keySet().stream().findFirst();
    }

    /** Returns a service of Patina's own bundles, or throws an {@link InputException} that names the bundle. */
    public <S> S require(Class<S> service) {
        return find(service)
                .orElseThrow(() -> new InputException(
                        "This needs the bundle %s, which is not installed. Add it to the plug-in folder.",
                        service == Figures.class
                                ? "patina-format-picture"
                                : service == Unmixing.class || service == Oxygen.class
                                        ? "patina-unmix"
                                        : "patina-trainer"));
    }
}
